%% Fills columns and pages with rows. matter-source.ts defines title-words, subtitle-lines, contents-heading,
%% contents-entries, index-heading and index-entries.

%% Each page is one stencil that has its own margins, so LilyPond must add nothing and move nothing.
\paper {
  top-margin = 0
  bottom-margin = 0
  left-margin = 0
  right-margin = 0
  top-markup-spacing = #'((basic-distance . 0) (minimum-distance . 0) (padding . 0))
  ragged-bottom = ##t
  page-breaking = #ly:minimal-breaking
  oddHeaderMarkup = ##f
  evenHeaderMarkup = ##f
  oddFooterMarkup = ##f
  evenFooterMarkup = ##f
}

#(define column-gap (* 2.2 em))
#(define widest-column (* 42 em))
#(define narrowest-contents-column (* 28 em))
#(define narrowest-index-column (* 15 em))

%% The room for "Contents" or "Index" on the first page.
#(define page-heading-height (* 4.5 em))

#(define (page-width layout) (ly:output-def-lookup layout 'paper-width))
#(define (page-height layout) (ly:output-def-lookup layout 'paper-height))
#(define (margin layout) (* 0.1 (min (page-width layout) (page-height layout))))
#(define (body-width layout) (- (page-width layout) (* 2 (margin layout))))

%% The book's page number is stamped in the lowest 12 mm.
#(define (body-height layout)
   (let ((bottom-margin (max (* 1.15 (margin layout)) (* 14 (ly:output-def-lookup layout 'mm)))))
     (- (page-height layout) (margin layout) bottom-margin)))

%% It claims most of the paper's height, so that LilyPond puts no two on one page.
#(define (whole-page stencils layout)
   (ly:make-stencil (ly:stencil-expr (overlay stencils))
                    (cons 0 (page-width layout))
                    (cons (* -0.75 (page-height layout)) 0)))

%%% Sharing out the rows. A column is a list of rows, and a page is a list of columns.

#(define (row-extent row is-first)
   (+ (row-height row) (if is-first 0 (row-gap row))))

%% A pair of the rows that fit, which are at least one, and the others.
#(define (fill-column rows height)
   (let next ((rows rows) (column '()) (used 0))
     (let ((needed (and (pair? rows) (+ used (row-extent (car rows) (null? column))))))
       (if (and needed (or (null? column) (<= needed height)))
           (next (cdr rows) (cons (car rows) column) needed)
           (cons (reverse column) rows)))))

%% A pair of the page and the rows that are left.
#(define (fill-page rows column-count height)
   (let next ((rows rows) (columns '()))
     (if (= (length columns) column-count)
         (cons (reverse columns) rows)
         (let ((filled (fill-column rows height)))
           (next (cdr filled) (cons (car filled) columns))))))

%% The page with the shortest columns that hold all the rows.
#(define (balance rows column-count height)
   (let* ((shorter (- height (/ line-height 4)))
          (still-fits (and (positive? shorter) (null? (cdr (fill-page rows column-count shorter))))))
     (if still-fits
         (balance rows column-count shorter)
         (car (fill-page rows column-count height)))))

#(define (fill-pages rows column-count height)
   (let next ((rows rows) (pages '()))
     (let* ((room (if (null? pages) (- height page-heading-height) height))
            (filled (fill-page rows column-count room)))
       (if (null? (cdr filled))
           (reverse (cons (balance rows column-count room) pages))
           (next (cdr filled) (cons (car filled) pages))))))

%%% Drawing

#(define (draw-column rows contents-length)
   (let next ((rows rows) (y 0) (stencils '()))
     (if (null? rows)
         (overlay (reverse stencils))
         (let* ((row (car rows))
                (bottom (+ y (row-extent row (null? stencils))))
                (stencil (place ((row-draw row) contents-length) 0 (- bottom (row-height row)))))
           (next (cdr rows) bottom (cons stencil stencils))))))

%% The stencils of the pages. `find-contents-length` is given their number, and returns that of the contents.
#(define (list-pages heading entries narrowest-column find-contents-length layout props)
   (let* ((half (/ (- (body-width layout) column-gap) 2))
          (column-count (if (< half narrowest-column) 1 2))
          (width (min widest-column (if (= column-count 1) (body-width layout) half)))
          (step (+ width column-gap))
          (centre (/ (page-width layout) 2))
          (left (- centre (/ (- (* column-count step) column-gap) 2)))
          (pages (fill-pages (make-rows entries width layout props) column-count (body-height layout)))
          (contents-length (find-contents-length (length pages)))
          (heading-font (make-font layout props 5.5 'normal 'upright)))

     (define (draw-columns columns top)
       (map (lambda (rows number) (place (draw-column rows contents-length) (+ left (* number step)) top))
            columns
            (iota column-count)))

     (cons (whole-page (cons (place-centred-on (heading-font heading) centre (+ (margin layout) (* 1.8 em)))
                             (draw-columns (car pages) (+ (margin layout) page-heading-height)))
                       layout)
           (map (lambda (columns) (whole-page (draw-columns columns (margin layout)) layout))
                (cdr pages)))))

%% The contents are engraved before the index, which reads this.
#(define contents-page-count 0)

#(define-markup-list-command (contents-pages layout props) ()
   (list-pages contents-heading contents-entries narrowest-contents-column
               (lambda (count) (set! contents-page-count count) count)
               layout props))

#(define-markup-list-command (index-pages layout props) ()
   (list-pages index-heading index-entries narrowest-index-column
               (lambda (count) contents-page-count)
               layout props))

%% The title stands above the middle of the page, over a short rule and the subtitle. A long one is set smaller.
#(define-markup-list-command (title-pages layout props) ()
   (let* ((width (min (* 0.9 (body-width layout)) widest-column))
          (lines-at (lambda (size) (wrap-evenly (make-font layout props size 'normal 'upright) title-words width)))
          (size (or (find (lambda (size) (<= (length (lines-at size)) 3)) '(10 8 6)) 4))
          (lines (map (lambda (line) (place-centred-on line 0 0)) (lines-at size)))
          (spacing (* 1.25 em (magstep size)))
          (height (* spacing (1- (length lines))))
          (top (- (* 0.36 (page-height layout)) (/ height 2)))
          (centre (/ (page-width layout) 2))
          (rule (make-filled-box-stencil (cons (* -3 em) (* 3 em)) (cons 0 (* 0.05 em))))
          (italic (make-font layout props 4 'normal 'italic))
          (subtitle (map (lambda (line) (place-centred-on line 0 0))
                         (append-map (lambda (words) (wrap-evenly italic words width)) subtitle-lines))))
     (list (whole-page (list (place (stack lines spacing) centre top)
                             (place rule centre (+ top height (* 2.6 em)))
                             (place (stack subtitle (* 2.2 em)) centre (+ top height (* 5.6 em))))
                       layout))))
