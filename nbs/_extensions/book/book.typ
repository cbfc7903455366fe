// The printed book: its page, its type, and its front matter. `make pdf` sets it.
#import "parts.typ": *

#set document(title: "The cointegrated matrix autoregression", author: "The cmar developers", date: none)
#set text(font: "Libertinus Serif", size: 10.5pt, lang: "en", region: "GB")
#set par(justify: true)
#set page(paper: "a4", margin: (x: 2.4cm, y: 2.6cm))
#show link: set text(fill: blue)
#show heading: set par(justify: false)
#show heading.where(level: 1): it => pagebreak(weak: true) + block(below: 0.7em, text(size: 20pt, it.body))
#show heading.where(level: 2): set block(above: 1.6em, below: 0.9em)
#show heading.where(level: 3): set block(above: 1.3em, below: 0.8em)
#show raw: set text(font: "DejaVu Sans Mono")
#show raw.where(block: true): it => block(width: 100%, fill: luma(245), inset: 5pt, {
  set par(justify: false)
  text(size: 7pt, it)
})
#show math.equation.where(block: true): it => if it.numbering == none { align(center, fitted(it)) } else { it }
#set table(stroke: (_, y) => if y == 0 { (top: 0.6pt) } else { (top: 0.2pt + luma(210)) }, inset: (x: 5pt, y: 3.5pt))
#set table.hline(stroke: 0.5pt)
#show table: set par(justify: false)
#show table: set align(left)
#show table: set text(size: 0.92em)
#show figure.where(kind: table): set block(breakable: true)

#align(center + horizon)[
  #text(size: 28pt)[The cointegrated \ matrix autoregression]

  #text(size: 13pt)[A companion to the paper of Lopetuso and Caporin]

  #v(2em)
  The book of cmar #sys.inputs.version
]
#align(bottom, text(size: 9.5pt, fill: faint)[
  Each chapter is a notebook, and each number and figure here is its stored output. Imports and the
  code of figures are left out. Long definitions, most checks and their set-up are named but
  not listed. The site and
  the notebooks have them all, with the guide, the course, the bibliography and the reference.
  Each part numbers its chapters as their files are numbered. This book is independent of the
  paper's authors.
])
#pagebreak()

#show outline.entry: it => {
  show link: set text(fill: black)
  if it.element.supplement == [Part] { block(above: 1.4em, strong(it.body())) } else { it }
}
#outline(depth: 1)

#set page(numbering: "1", header: context {
  let chapters = query(heading.where(level: 1)).filter(h => h.location().page() <= here().page())
  if chapters.last().location().page() < here().page() {
    align(right, text(size: 9pt, fill: faint, chapters.last().body))
  }
})
#include "chapters.typ"
