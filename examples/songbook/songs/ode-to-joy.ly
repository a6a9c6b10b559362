\version "2.24.0"
\header {
  title = "Ode to Joy"
  composer = "Ludwig van Beethoven"
}

\relative {
  \key d \major
  fis'4 fis g a | a g fis e | d d e fis | fis4. e8 e2 |
  fis4 fis g a | a g fis e | d d e fis | e4. d8 d2 |
  e4 e fis d | e fis8 g fis4 d | e fis8 g fis4 e | d e a,2 |
  fis'4 fis g a | a g fis e | d d e fis | e4. d8 d2
  \bar "|."
}
