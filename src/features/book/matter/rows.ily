%% Turns the entries of the contents or the index into rows of a known height:
%%
%%   Heading
%%   A title . . . . . . . . Composer   12
%%   A title that is too long for one
%%       line  . . . . . . . . . . . .  13
%%       A composer who did not fit
%%
%% Page numbers have a box of fixed width. Rows can so be measured before the length of the contents is known.

#(use-modules (srfi srfi-9))

%% The heading is #f inside a section, and has no words at the start of a section without a name.
#(define entry-heading first)
#(define entry-title second)
#(define entry-composer third)
#(define (entry-page entry contents-length)
   (+ contents-length (if (even? contents-length) (fourth entry) (fifth entry))))

%% The gap is left out at the top of a column. `draw` takes the length of the contents, and gives a stencil below 0.
#(define-record-type <row>
   (make-row gap height draw)
   row?
   (gap row-gap)
   (height row-height)
   (draw row-draw))

#(define line-height (* 1.45 em))
#(define baseline (* 1.05 em))
#(define wrapped-line-height (* 1.2 em))
#(define hanging-indent (* 1.2 em))
#(define heading-line-height (* 1.55 em))

%% The space between dots and the text beside them.
#(define clearance (* 0.3 em))

#(define (remembering function)
   (let ((results (make-hash-table)))
     (lambda (argument)
       (or (hash-ref results argument)
           (let ((result (function argument)))
             (hash-set! results argument result)
             result)))))

%% A function that fills the space between two positions with dots. They lie on one grid, so they line up in all rows.
#(define (make-leaders font)
   (let* ((dots (remembering (lambda (count) (font (string-join (make-list count ".") " ")))))
          (pitch (/ (- (width-of (dots 21)) (width-of (dots 1))) 20)))
     (lambda (from to)
       (let* ((start (ceiling (/ (+ from clearance) pitch)))
              (end (floor (/ (- to clearance (width-of (dots 1))) pitch)))
              (count (inexact->exact (1+ (- end start)))))
         (if (< count 2)
             empty-stencil
             (place (dots count) (* start pitch) 0))))))

%% Room for the highest page number, even if every entry of the contents took a page.
#(define (number-box-width font entries)
   (let ((highest (+ (length contents-entries)
                     (fold (lambda (entry highest) (max highest (fourth entry) (fifth entry))) 0 entries))))
     (+ (* 2 clearance) (width-of (font (number->string highest))))))

#(define (link-to page stencil width height layout props)
   (let ((box (ly:make-stencil (ly:stencil-expr stencil) (cons 0 width) (cons (- height) 0))))
     (interpret-markup layout props (make-page-link-markup page (make-stencil-markup box)))))

%% Makes one row of two, so that they stay in the same column.
#(define (join-rows upper lower)
   (make-row (row-gap upper)
             (+ (row-height upper) (row-height lower))
             (lambda (contents-length)
               (ly:stencil-add ((row-draw upper) contents-length)
                               (place ((row-draw lower) contents-length) 0 (row-height upper))))))

#(define (heading-row words font width)
   (let ((lines (if (null? words) '() (wrap font words width hanging-indent))))
     (make-row line-height
               (* heading-line-height (length lines))
               (lambda (contents-length) (place (stack lines heading-line-height) 0 baseline)))))

#(define (starts-section? row)
   (positive? (row-gap row)))

%% Joins the last two rows of each section, unless they are tall. One entry looks lost at the top of a column.
#(define (avoid-widows rows)
   (let next ((rows rows) (done '()))
     (cond ((null? rows)
            (reverse done))
           ((and (not (starts-section? (car rows)))
                 (or (null? (cdr rows)) (starts-section? (cadr rows)))
                 (< (+ (row-height (car done)) (row-height (car rows))) (* 5 line-height)))
            (next (cdr rows) (cons (join-rows (car done) (car rows)) (cdr done))))
           (else
            (next (cdr rows) (cons (car rows) done))))))

#(define (make-rows entries width layout props)
   (let* ((roman (make-font layout props 0 'normal 'upright))
          (italic (remembering (make-font layout props -0.7 'normal 'italic)))
          (bold (make-font layout props 0.7 'bold 'upright))
          (leaders (make-leaders roman))
          (text-end (- width (number-box-width roman entries)))
          (text-width (- text-end em)))

     (define (entry-row entry)
       (let* ((title (wrap roman (entry-title entry) text-width hanging-indent))
              (title-end (width-of (last title)))
              (composer (set-words italic (entry-composer entry)))
              (composer-end (- text-end clearance))
              (composer-start (- composer-end (width-of composer)))
              (has-composer (pair? (entry-composer entry)))
              (is-beside (and has-composer (< (+ title-end (* 2 em)) composer-start)))
              (below (if (and has-composer (not is-beside))
                         (map (lambda (line) (place line hanging-indent 0))
                              (wrap italic (entry-composer entry) (- text-width hanging-indent) 0))
                         '()))
              (lines (append title below))
              (number-y (* wrapped-line-height (1- (length title))))
              (height (+ line-height (* wrapped-line-height (1- (length lines))))))
         (define (draw contents-length)
           (let* ((page (entry-page entry contents-length))
                  (ink (ly:stencil-add
                        (stack lines wrapped-line-height)
                        (place (leaders title-end (if is-beside composer-start text-end)) 0 number-y)
                        (if is-beside (place composer composer-start number-y) empty-stencil)
                        (place-ending-at (roman (number->string page)) width number-y))))
             (link-to page (place ink 0 baseline) width height layout props)))
         (make-row 0 height draw)))

     ;; A heading is joined to its first entry, so that it never ends a column.
     (define (row-with-heading entry)
       (if (entry-heading entry)
           (join-rows (heading-row (entry-heading entry) bold width) (entry-row entry))
           (entry-row entry)))

     (avoid-widows (map row-with-heading entries))))
