\version "2.24.0"
\header {
  title = "Au clair de la lune"
  composer = "French"
}

\relative {
  \key g \major
  \repeat unfold 2 { g'4 g g a | b2 a | g4 b a a | g1 | }
  a4 a a a | e2 e | a4 g fis e | d1 |
  g4 g g a | b2 a | g4 b a a | g1
  \bar "|."
}
