;; Writes the files that read-sound.ts reads, after the pages are delivered. It replaces nothing in LilyPond.
;;   BOOK.heads            where each note head is
;;   BOOK-MOVEMENT.midi    LilyPond's performance
;;   BOOK-MOVEMENT.notes   when each note sounds
;;   BOOK-MOVEMENT.order   the stretches to splice, if the performance is without its repeats
;; Needs: book-contents compatibility find-heads follow-up garbage-collector midi-settings perform played-music
;;   remember-books

;; Writes lists of numbers as JSON.
(define (write-rows file rows)
  (define (as-text number) (number->string (if (integer? number) number (exact->inexact number))))
  (define (as-array texts) (string-append "[" (string-join texts ",") "]"))
  (call-with-output-file file
    (lambda (port) (display (as-array (map (lambda (row) (as-array (map as-text row))) rows)) port))))

;; The times at which a score begins and ends. The end is false unless the score is an excerpt, which print-passage.scm
;; makes of the cut music and a skip up to its first bar.
(define (ends-of score source)
  (let ((music (ly:score-music score)))
    (if (eq? music (ly:score-music source))
        (cons 0 #f)
        (cons (length-of (last (ly:music-property music 'elements))) (length-of music)))))

(define (write-movement score layout name)
  (resume-collector-if! #f)
  (let* ((source (source-of score))
         (ends (ends-of score source))
         (played (played-music (ly:score-music score) (car ends) (cdr ends)))
         (order (third played))
         (block (midi-settings source layout))
         (performed (perform! (first played) block (car ends) (second played) (string-append name ".midi"))))
    (define (row-of stretch) (append (map (cdr performed) stretch) stretch))
    (if order (write-rows (string-append name ".order") (map row-of order)))
    (write-rows (string-append name ".notes") (car performed))))

(define (write-heads pages file)
  (write-rows file (append-map heads-on pages (iota (length pages)))))

(define has-failed? #f)

;; An error costs only one book's highlights, or one movement's sound. Its reason goes into NAME.error.
(define (try-to-write name thunk)
  (catch #t thunk
         (lambda why
           (set! has-failed? #t)
           (call-with-output-file (string-append name ".error") (lambda (port) (write why port))))))

(define (write-sound folder)
  (let ((book-number 0)
        (movement-number 0))
    (define (write-book scores layouts pages)
      (set! book-number (1+ book-number))
      (let ((book-name (string-append folder "/" (number->string book-number))))
        (try-to-write book-name (lambda () (write-heads pages (string-append book-name ".heads"))))
        (for-each (lambda (score layout)
                    (set! movement-number (1+ movement-number))
                    (let ((name (string-append book-name "-" (number->string movement-number))))
                      (try-to-write name (lambda () (write-movement score layout name)))))
                  scores layouts)))
    (for-each (lambda (book) (apply write-book book)) (reverse engraved-books))
    ;; After an unfinished performance, LilyPond would go on counting MIDI channels in later scores. This ends a worker.
    (if has-failed? (error "some of the sound could not be made"))))

;; In 2.22, a performer cannot be written in Scheme.
(if (not guile-1?) (add-hook! follow-up (lambda (folder) (write-sound folder))))
