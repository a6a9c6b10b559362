\version "2.24.0"
\header {
  title = "Twinkle, Twinkle, Little Star"
  composer = "French"
}

\relative {
  c'4 c g' g | a a g2 | f4 f e e | d d c2 |
  \repeat unfold 2 { g'4 g f f | e e d2 | }
  c4 c g' g | a a g2 | f4 f e e | d d c2
  \bar "|."
}
