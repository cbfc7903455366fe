// What print.lua calls to set the parts of a chapter. The colours are the site's.
#let blue = rgb("#0072b2")
#let green = rgb("#00785a")
#let orange = rgb("#b34700")
#let faint = rgb("#5c636a")
#let horizontalrule = line(length: 100%, stroke: 0.5pt + faint)

#let ruled(colour, fill, body) = block(
  width: 100%, stroke: (left: 2pt + colour), fill: fill, inset: (x: 9pt, y: 7pt), body,
)
#let statement(body) = block(breakable: false, ruled(blue, rgb("#eef5fa"), body))
#let care(body) = ruled(orange, rgb("#fdf4ec"), body)
#let remark(body) = ruled(luma(200), luma(248), body)
#let why(body) = block(width: 100%, stroke: (left: 0.8pt + blue.lighten(50%)), inset: (left: 9pt), body)
#let answer(line, body) = block(width: 100%, stroke: (left: 0.8pt + luma(190)), inset: (left: 9pt), {
  set text(size: 0.92em)
  block(sticky: true, strong(line))
  body
})
#let own-check(line, body) = ruled(green, rgb("#f1f9f6"), {
  block(sticky: true, text(fill: green, weight: "bold", grid(columns: 2, gutter: 0.3em, [Check.], line)))
  body
})
#let unlisted(word, line) = block(above: 0.8em, text(size: 0.85em, fill: faint, grid(
  columns: 2, gutter: 0.3em, text(fill: green, weight: "bold")[#word.], line,
)))

// Shrink what is wider than the text.
#let fitted(body) = layout(page => {
  let width = measure(body).width
  if width <= page.width { body } else {
    scale(page.width / width * 100%, reflow: true, box(width: width, body))
  }
})
#let tagged(tag, body) = {
  set math.equation(numbering: _ => [(#tag)])
  body
}
#let output(body) = {
  show raw.where(block: true): it => block(inset: (x: 5pt), {
    set par(justify: false)
    let lines = text(size: 8.75pt, raw(it.text))
    // A table that is a little too wide shrinks. A long sentence wraps.
    let widest = calc.max(..it.text.split("\n").map(line => line.clusters().len()))
    if 105 < widest and widest <= 125 { fitted(box(lines)) } else { lines }
  })
  body
}
#let result(body) = text(size: 8.5pt, body)
#let numbers(caption, body, long: false) = block(breakable: long, {
  show figure: it => it.body
  block(sticky: true, below: 0.4em, strong(caption))
  fitted(body)
})
#let picture(path, pixels, live: false) = block(sticky: true, width: 100%, {
  align(center, image(path, width: calc.min(pixels / 860, 1) * 100%))
  if live { align(right, text(size: 8pt, fill: faint)[On the site and in Jupyter, this figure has sliders.]) }
})
#let subtitle(body) = block(below: 1.6em, par(justify: false, text(size: 12pt, fill: faint, body)))
#let part(title) = page(header: none, {
  show heading: it => align(center + horizon, text(size: 26pt, it.body))
  heading(level: 1, supplement: [Part], title)
})
