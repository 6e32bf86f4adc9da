// One diploma a page. All text arrives as JSON data, never as markup.
#let look = json(bytes(sys.inputs.look))
#let picture(name, ..size) = if name in look.pictures {
  image(bytes(look.pictures.at(name)), format: "svg", ..size)
}
#let design = if look.design == "own" and "background" not in look.pictures { "classic" } else { look.design }
#let (main, accent) = (
  classic: (rgb("123f6b"), rgb("9a7620")),
  ribbon: (rgb("7a1f2b"), rgb("9a7620")),
  waves: (rgb("0d5c63"), rgb("c2570c")),
  own: (rgb("1b2733"), rgb("123f6b")),
).at(design)

#let backgrounds = (
  classic: {
    place(center + horizon, rect(width: 100% - 2cm, height: 100% - 2cm, stroke: 5pt + main))
    place(center + horizon, rect(width: 100% - 2.7cm, height: 100% - 2.7cm, stroke: 1pt + accent))
  },
  ribbon: {
    place(rect(width: 100%, height: 100%, fill: rgb("fffaf0")))
    for (edge, way) in ((top, 1), (bottom, -1)) {
      place(edge, rect(width: 100%, height: 1.3cm, fill: main))
      place(edge, dy: way * 1.45cm, rect(width: 100%, height: 0.12cm, fill: accent))
    }
  },
  waves: for (corner, way) in ((top + left, -1), (bottom + right, 1)) {
    for step in range(1, 8) {
      let radius = step * 0.95cm
      let ring = circle(radius: radius, stroke: (8 - step) * 1.3pt + main.lighten(step * 11% + 12%))
      place(corner, dx: way * (radius + 1.2cm), dy: way * (radius + 1.2cm), ring)
    }
  },
  own: picture("background", width: 100%, height: 100%, fit: "cover"),
)

#set text(lang: "ru", size: 15pt, fill: rgb("1b2733"), hyphenate: false)
#set page(paper: "a4", flipped: look.wide, margin: (x: 2.6cm, y: 2.2cm), background: backgrounds.at(design))
#set align(center)
#set block(spacing: if look.wide { 14pt } else { 28pt })

// A mast amid its waves.
#let mast = box(width: 4cm, height: 3.2cm, {
  for (radius, weight) in ((0.5cm, 1.6pt), (0.9cm, 1.1pt), (1.3cm, 0.6pt)) {
    place(top + left, dx: 2cm - radius, dy: 1.3cm - radius, circle(radius: radius, stroke: weight + accent))
  }
  place(top + left, polygon(fill: main, (2cm, 1.3cm), (2.4cm, 3.2cm), (2cm, 2.9cm), (1.6cm, 3.2cm)))
  place(top + left, dx: 1.83cm, dy: 1.13cm, circle(radius: 0.17cm, fill: main))
})
#let emblem = if "emblem" in look.pictures { picture("emblem", height: 3.2cm) } else if design != "own" { mast }

#let wording(it) = {
  let optional(key, ..style) = if it.at(key, default: "") != "" { block(text(..style, it.at(key))) }
  block(emblem)
  if look.club != "" { block(text(size: 14pt, look.club)) }
  block(text(size: 17pt, fill: main, it.contest))
  let size = if it.heading.clusters().len() > 10 { 32pt } else { 56pt }
  block(above: if look.wide { 26pt } else { 52pt }, text(size: size, weight: "bold", fill: main, tracking: 5pt, upper(it.heading)))
  optional("degree", size: 22pt, fill: main)
  line(length: 35%, stroke: 1pt + accent)
  block(emph(it.verb))
  optional("team", size: 20pt, fill: main)
  optional("name", size: if it.name.clusters().len() > 60 { 19pt } else { 25pt }, weight: "bold")
  block(text(size: 30pt, fill: accent, weight: "bold", tracking: 2pt, it.call))
  block(text(size: 20pt, it.reason))
  optional("table")
  optional("result", fill: luma(80))
}

// Long names make the wording smaller, and never a second page.
#let fitted(body) = layout(room => {
  let whole = block(width: room.width, body)
  let share = calc.min(1, room.height / measure(whole).height)
  let scaled = scale(share * 100%, reflow: true, box(height: measure(whole).height, whole))
  block(height: room.height, align(horizon, scaled))
})

#let signing(post, name, signature) = (
  align(left, post),
  box(width: 100%, height: 1cm, stroke: (bottom: 0.5pt), place(center + bottom, dy: 0.3cm, picture(signature, width: 4cm, height: 1.6cm, fit: "contain"))),
  align(left, name),
)

#let foot(it) = {
  set text(size: 12pt)
  set block(spacing: 14pt)
  let rows = signing(it.signature, it.at("signer", default: ""), "signature")
  if "second_signer" in it { rows += signing(it.second_post, it.second_signer, "second_signature") }
  block({
    grid(columns: (auto, 4.5cm, auto), column-gutter: 0.4cm, align: bottom, ..rows)
    place(left + horizon, dx: -2.6cm, picture("stamp", width: 3.4cm, height: 3.4cm, fit: "contain"))
  })
  let number = if "number" in it { ("№ " + it.number,) } else { () }
  block(text(size: 10pt, fill: luma(80), (it.date, ..number).join("  ·  ")))
}

#for it in json(bytes(sys.inputs.data)) {
  pagebreak(weak: true)
  grid(rows: (1fr, auto), columns: 100%, row-gutter: 0.4cm, fitted(wording(it)), foot(it))
  if it.draft != "" { place(bottom + center, dy: 0.55cm, text(size: 10pt, fill: red.darken(20%), it.draft)) }
}
