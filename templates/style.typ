// How the PDF looks. memo.typ.j2 calls these functions.

#let ink = rgb("#1b1f24")
#let faint = rgb("#59636e")
#let hairline = 0.3pt + rgb("#d5d9de")
#let accent = rgb("#1f5a96")
#let tones = (
  pass: (rgb("#14643b"), rgb("#eaf6ef")),
  fail: (rgb("#b3261e"), rgb("#fceeed")),
  note: (rgb("#7d5400"), rgb("#fdf6e3")),
)

#let memo(name: "", header: [], genre: [], language: "en", width: 210mm, height: 297mm, body) = {
  set document(title: name, date: none)
  set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10.5pt, fill: ink, lang: language)
  set par(leading: 0.6em, spacing: 0.9em)
  set page(
    width: width,
    height: height,
    margin: (x: 20mm, top: 24mm, bottom: 22mm),
    header: context if here().page() > 1 {
      set text(8.5pt, faint)
      block(width: 100%, stroke: (bottom: hairline), inset: (bottom: 5pt))[#header #h(1fr) #genre]
    },
    footer: context align(center, text(8.5pt, faint, counter(page).display("1 / 1", both: true))),
  )
  set heading(numbering: (..parts) => parts.pos().map(str).join(".") + h(0.4em))
  show heading: set block(above: 1.5em, below: 0.9em)
  show heading: set text(11pt)
  show heading.where(level: 1): set text(14pt, accent)
  set list(indent: 0.2em, spacing: 0.8em, marker: text(accent)[•])
  show math.equation: set text(font: "New Computer Modern Math", size: 0.95em)
  show math.equation.where(block: true): set align(left)
  body
}

// Text with a word so long that it must be allowed to break anywhere.
#let wrapped(words) = {
  show regex("\S{21,}"): word => word.text.clusters().map(box).join()
  words
}

#let small(body) = par(text(9pt, faint, body))
#let overline(body) = text(7.5pt, faint, tracking: 0.08em, upper(body))
#let captioned(number, words) = text(9pt)[#strong(number) #words]

#let title-block(title, genre: [], fields: (), logo: none) = block(
  width: 100%,
  stroke: (top: 2.5pt + accent, bottom: 0.6pt + ink),
  inset: (top: 10pt, bottom: 12pt),
  {
    grid(
      columns: (1fr, auto),
      column-gutter: if logo == none { 0pt } else { 8mm },
      {
        if genre != [] { block(below: 9pt, overline(genre)) }
        par(leading: 10pt, text(20pt, weight: "bold", title))
      },
      logo,
    )
    if fields.len() > 0 {
      block(above: 14pt, grid(
        columns: fields.len(),
        column-gutter: 10mm,
        ..fields.map(((name, value)) => [#overline(name) \ #value]),
      ))
    }
  },
)

#let contents(title) = block(above: 2em, {
  block(sticky: true, overline(title))
  set text(9.5pt)
  set outline.entry(fill: text(faint, repeat(gap: 0.3em)[.]))
  outline(title: none, depth: 1)
})

#let banner(tone, word, body) = {
  let (dark, light) = tones.at(tone)
  block(
    width: 100%,
    fill: light,
    stroke: (left: 3pt + dark),
    inset: (x: 10pt, y: 8pt),
    grid(columns: (auto, 1fr), column-gutter: 1em, text(dark, strong(word)), body),
  )
}

// What cannot be broken into lines is made smaller.
#let fitted(body) = layout(room => {
  let wanted = measure(body).width
  if wanted <= room.width { body } else {
    scale(room.width / wanted * 100%, reflow: true, box(width: wanted, body))
  }
})

#let worked(number, label, source, note, ..parts) = block(above: 1.15em, below: 1.15em, {
  block(sticky: true, below: 0.75em, grid(
    columns: (1fr, auto),
    column-gutter: 1.5em,
    label, text(8.5pt, faint, source),
  ))
  for (index, part) in parts.pos().enumerate() {
    let last = index + 1 == parts.pos().len()
    block(breakable: false, sticky: last and note != [], spacing: 0.7em, grid(
      columns: (1.2em, 1fr, 3em),
      align: (left, left + horizon, right + horizon),
      [], part, if last { text(faint)[(#number)] },
    ))
  }
  if note != [] { block(above: 0.7em, inset: (left: 1.2em), small(note)) }
})

#let sheet(caption: none, shares: (), sides: "", indented: (), scale: 1, whole: false, head, ..rows) = block(
  breakable: not whole,
  above: 1.3em,
  below: 1.3em,
  {
    if caption != none { block(sticky: true, below: 0.6em, caption) }
    set text(9pt * scale, number-width: "tabular")
    set par(leading: 0.45em)
    let across = shares.len()
    // As a header, a subheading is never left alone at the foot of a page.
    let subheading(words) = table.header(
      level: 2,
      repeat: false,
      table.cell(colspan: across, inset: (top: 0.8em), text(accent, strong(words))),
    )
    table(
      columns: shares,
      align: (x, y) => (if sides.at(x) == "r" { right } else { left }) + (if y == 0 { bottom } else { top }),
      inset: (x, y) => (x: 0.4em, y: 0.42em) + if indented.at(x) { (left: 1.2em) },
      stroke: (x, y) => (bottom: hairline),
      table.header(table.hline(stroke: 0.7pt + ink), ..head.map(strong), table.hline(stroke: 0.4pt + ink)),
      ..rows.pos().map(row => if row.len() < across { subheading(row.first()) } else { row }).flatten(),
      table.hline(stroke: 0.7pt + ink),
    )
  },
)

#let plot(picture, caption) = block(breakable: false, above: 1.3em, below: 1.3em, {
  picture
  block(above: 0.5em, caption)
})

#let signatures(roles, blanks) = block(breakable: false, above: 3em, grid(
  columns: (1fr,) * roles.len(),
  column-gutter: 8mm,
  ..roles.map(role => {
    strong(role)
    v(6mm)
    for blank in blanks {
      block(above: 8mm, width: 100%, stroke: (top: 0.5pt + ink), inset: (top: 3pt), text(8pt, faint, blank))
    }
  }),
))
