;; Finds the note heads and rests on finished pages. It only reads them, and replaces nothing in LilyPond.
;; Needs: remember-books
;; Gives: outermost-paper fractions-of heads-on

(define head-names '(NoteHead TabNoteHead ChordName Rest MultiMeasureRest))

;; A book part has its own paper, but the PDF gets its size from the whole book's.
(define (outermost-paper paper)
  (let ((parent (ly:output-def-parent paper)))
    (if (ly:output-def? parent) (outermost-paper parent) paper)))

(define (note-of-head grob)
  (and (memq (grob::name grob) head-names)
       (let ((event (ly:grob-property grob 'cause)))
         (and (ly:stream-event? event) event))))

;; A point of a page's stencil, as fractions of the PDF's page from its top left.
(define (fractions-of x y paper)
  (let ((across (/ x (ly:output-def-lookup paper 'paper-width)))
        (down (/ (- y) (ly:output-def-lookup paper 'paper-height))))
    ;; With 'landscape, the PostScript backend draws the page on its side. Cairo makes a wide page instead.
    (if (and (eq? (ly:output-def-lookup paper 'landscape) #t) (not (eq? (ly:get-option 'backend) 'cairo)))
        (list down (- 1 across))
        (list across down))))

;; A row for each head: its note's number, its moment, the page's index, the two fractions of its centre, and whether it
;; is a slash.
(define (heads-on page index)
  (let ((paper (outermost-paper (ly:paper-book-paper (ly:prob-property page 'paper-book))))
        (rows '()))
    (define (add-head! offset grob event)
      (let ((x-extent (ly:grob-extent grob grob X))
            (y-extent (ly:grob-extent grob grob Y)))
        (if (and (interval-sane? x-extent) (interval-sane? y-extent))
            (let ((centre (fractions-of (+ (car offset) (interval-center x-extent))
                                        (+ (cdr offset) (interval-center y-extent))
                                        paper))
                  (moment (ly:moment-main (grob::when grob)))
                  (is-slash? (eq? (ly:grob-property grob 'style) 'slash)))
              (set! rows (cons `(,(note-number event) ,moment ,index ,@centre ,is-slash?) rows))))))
    (define (visit offset grob)
      (and=> (note-of-head grob) (lambda (event) (add-head! offset grob event)))
      #t)
    ;; An outputter walks through stencils far faster than Scheme does.
    (ly:outputter-dump-stencil (ly:make-paper-outputter (%make-void-port "w") (acons 'grob-cause visit '()))
                               (ly:prob-property page 'stencil))
    rows))
