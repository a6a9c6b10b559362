%% Measures text and breaks it into lines. All the Scheme in this folder also runs in Guile 1.8, for LilyPond 2.22.
%%
%% Text is a list of words, and a word is a list of characters: see words.ts.
%% A "font" is a function that turns a string into a stencil. Strings are never read as markup or as code.

%% Lengths are in staff spaces. The staff size follows the paper, and so does everything else.
#(define em 2.2)

%% An absurdly long title is cut short, so that its row always fits on a page.
#(define most-lines 6)

#(define (make-font layout props size series shape)
   (let ((style `((font-size . ,size) (font-series . ,series) (font-shape . ,shape))))
     (lambda (string)
       (interpret-markup layout (cons style props) string))))

#(define (width-of stencil)
   (max 0 (cdr (ly:stencil-extent stencil X))))

%% Y runs down the page.
#(define (place stencil x y)
   (ly:stencil-translate stencil (cons x (- y))))

#(define (place-ending-at stencil x y)
   (place stencil (- x (width-of stencil)) y))

#(define (place-centred-on stencil x y)
   (place stencil (- x (/ (width-of stencil) 2)) y))

#(define (overlay stencils)
   (apply ly:stencil-add empty-stencil stencils))

#(define (set-words font words)
   (font (string-trim-right (string-concatenate (concatenate words)) #\space)))

%% How many of the words fit on one line. The line is measured whole, since kerning and shaping change its width.
#(define (count-fitting font words width)
   (let try ((count 0))
     (if (and (< count (length words))
              (<= (width-of (set-words font (take words (1+ count)))) width))
         (try (1+ count))
         count)))

%% A pair of the words on the first line and the others. A word is split only if it is wider than a line.
#(define (break-line font words width)
   (let ((count (count-fitting font words width)))
     (if (positive? count)
         (cons (take words count) (drop words count))
         (let* ((word (car words))
                (characters (max 1 (count-fitting font (map list word) width))))
           (cons (list (take word characters))
                 (cons (drop word characters) (cdr words)))))))

%% A stencil for each line. Lines after the first are narrower by the indent, and are moved right by it.
#(define (wrap font words width indent)
   (let next ((words words) (lines '()))
     (let* ((x (if (null? lines) 0 indent))
            (room (- width x))
            (whole (set-words font words))
            (with-line (lambda (line) (cons (place line x 0) lines))))
       (cond ((<= (width-of whole) room)
              (reverse (with-line whole)))
             ((= (1+ (length lines)) most-lines)
              (let ((kept (car (break-line font words (- room (width-of (font " …")))))))
                (reverse (with-line (set-words font (append kept '(("…"))))))))
             (else
              (let ((broken (break-line font words room)))
                (next (cdr broken) (with-line (set-words font (car broken))))))))))

%% The same number of lines as `wrap` gives, but of similar lengths.
#(define (wrap-evenly font words width)
   (let ((widest-word (apply max 0 (map (lambda (word) (width-of (set-words font (list word)))) words))))
     (let narrow ((width width) (lines (wrap font words width 0)))
       (let* ((narrower (- width em))
              (attempt (and (< 1 (length lines) most-lines)
                            (> narrower widest-word)
                            (wrap font words narrower 0))))
         (if (and attempt (= (length attempt) (length lines)))
             (narrow narrower attempt)
             lines)))))

%% One line below the other, with the first baseline at 0.
#(define (stack lines spacing)
   (overlay (map (lambda (line number) (place line 0 (* number spacing)))
                 lines
                 (iota (length lines)))))
