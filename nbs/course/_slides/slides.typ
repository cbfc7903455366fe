// The look of the slides as a PDF: one page for each slide, without the notes.
#let blue = rgb("#005a8c")

#let deck(title, pages, body) = {
  set document(title: title)
  set page(width: 32cm, height: 18cm, margin: (x: 1.5cm, top: 0.9cm, bottom: 1.2cm), footer: context {
    align(right, text(12pt, gray, counter(page).display("1 / 1", both: true)))
  })
  set text(27pt, lang: "en", region: "GB")
  set par(spacing: 1em)
  set table(stroke: (_, y) => if y == 0 { (bottom: 0.6pt) }, inset: (x: 12pt, y: 7pt))
  show table: set text(24pt)
  show raw: set text(20pt)
  show heading: set text(36pt)
  show heading: set block(above: 0.5em, below: 0.7em)
  align(center + horizon)[
    #text(48pt, blue, strong(title))

    Cointegration in matrix-valued time series
  ]
  body
  context assert(counter(page).final().first() == pages, message: "A slide overflows its page.")
}

#let slide(part, question, body) = page({
  show heading: set text(if question { rgb("#a84400") } else { blue })
  set text(33pt) if question
  text(15pt, luma(85), part + " ")
  body
})

#let picture(path) = block(height: 1fr, image(path, width: 100%, height: 100%, fit: "contain"))
#let caption(body) = text(18pt, body)
