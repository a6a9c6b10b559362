;; Remembers the books and their pages, so that their sound can be made after the pages are delivered.
;; This is safe because it only gives each note and rest a number, which no engraver reads.
;; Needs: base book-contents compatibility divert-books
;; Gives: parsed-books score-module score-folder engraved-books notes-in note-number

;; The books as the score made them, newest first. An excerpt is cut from one of these.
(define parsed-books '())

;; The module that has the score's variables, and the folder that it runs in.
(define score-module #f)
(define score-folder #f)

;; Newest first: each book, its `printed-scores`, and its pages.
(define engraved-books '())

(define new-pages '())
(define last-note-number 0)

(define (notes-in music) (extract-typed-music music '(note-event rest-event multi-measure-rest)))

(define (next-note-number!)
  (set! last-note-number (1+ last-note-number))
  last-note-number)

;; A source location cannot tell the uses of a variable apart, but a number can. It survives the copies that a repeat
;; makes, and reaches both the note head and the performer.
(define (number-notes! score)
  (for-each (lambda (note)
              (if (not (ly:music-property note 'mkly-note #f))
                  (ly:music-set-property! note 'mkly-note (next-note-number!))))
            (notes-in (ly:score-music score))))

;; Without a type, LilyPond would refuse the property under -dcheck-internal-types.
(set-object-property! 'mkly-note 'music-type? integer?)

;; \addQuote records its notes before they can be numbered, so they get a number for their source location.
(define quoted-numbers '())

(define (note-number event)
  (or (ly:event-property event 'mkly-note #f)
      (let ((origin (ly:event-property event 'origin)))
        (if (null? quoted-numbers) (set! quoted-numbers (make-hash-table)))
        (or (hashq-ref quoted-numbers origin)
            (hashq-set! quoted-numbers origin (next-note-number!))))))

(wrap! '(ly:book-process ly:book-process-to-systems)
       (lambda (process book . more)
         (set! parsed-books (cons book parsed-books))
         (set! score-module (current-module))
         (set! score-folder (current-folder))
         (apply process book more)))

(wrap-in! (own-module 'page) 'page-stencil
          (lambda (make page)
            (if (not (memq page new-pages)) (set! new-pages (cons page new-pages)))
            (make page)))

(add-hook! before-book
           (lambda (book default-paper default-layout)
             (let ((printed (or (false-if-exception (printed-scores book default-layout)) '())))
               (false-if-exception (for-each number-notes! (map first printed)))
               (set! engraved-books (cons (list book printed '()) engraved-books))
               (set! new-pages '()))))

(add-hook! after-book (lambda (paper) (list-set! (car engraved-books) 2 (reverse new-pages))))
