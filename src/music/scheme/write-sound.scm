;; Writes the files that read-sound.ts reads, after the pages are delivered. It replaces nothing in LilyPond.
;;   BOOK.heads            where each note head is
;;   BOOK-MOVEMENT.midi    LilyPond's performance, straight through
;;   BOOK-MOVEMENT.json    its contexts, notes and signs
;;   done                  written last
;; Needs: book-contents compatibility find-heads find-signs follow-up garbage-collector json midi-settings perform
;;   played-music read-text remember-books

;; The times at which a score begins and ends. The end is false unless the score is an excerpt, which print-passage.scm
;; makes of the cut music and a skip up to its first bar.
(define (ends-of score source)
  (let ((music (ly:score-music score)))
    (if (eq? music (ly:score-music source))
        (cons 0 #f)
        (cons (length-of (last (ly:music-property music 'elements))) (length-of music)))))

(define (title-of headers)
  (define (field name) (text-of (ly:modules-lookup (filter module? headers) name #f)))
  (or (find (negate string-null?) (map field '(title piece))) ""))

(define (write-movement score headers layout name)
  (resume-collector-if! #f)
  (let* ((source (source-of score))
         (ends (ends-of score source))
         (printed (printed-copy (ly:score-music score)))
         (signs (signs-in printed))
         (music (straight-music! printed))
         (performed (perform! music (midi-settings source layout) (car ends) (cdr ends) (string-append name ".midi"))))
    (write-json-file (string-append name ".json")
                     (apply json-object
                            (cons 'title (title-of headers))
                            (cons 'signs signs)
                            (cons 'from (car ends))
                            (cons 'to (or (cdr ends) (length-of music)))
                            (cons 'isExcerpt (and (cdr ends) #t))
                            performed))))

(define (write-heads pages header file)
  (write-json-file file (json-object (cons 'title (title-of (list header)))
                                     (cons 'heads (append-map heads-on pages (iota (length pages)))))))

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
    (define (write-book book printed pages)
      (set! book-number (1+ book-number))
      (let ((name (string-append folder "/" (number->string book-number))))
        (define (write-score score part layout)
          (set! movement-number (1+ movement-number))
          (let ((name (string-append name "-" (number->string movement-number)))
                (headers (list (ly:score-header score) (and (not (eq? part book)) (ly:book-header part)))))
            (try-to-write name (lambda () (write-movement score headers layout name)))))
        (try-to-write name (lambda () (write-heads pages (ly:book-header book) (string-append name ".heads"))))
        (for-each (lambda (entry) (apply write-score entry)) printed)))
    (for-each (lambda (book) (apply write-book book)) (reverse engraved-books))
    (write-json-file (string-append folder "/done") #t)
    ;; After an unfinished performance, LilyPond would go on counting MIDI channels in later scores. This ends a worker.
    (if has-failed? (error "some of the sound could not be made"))))

;; In 2.22, a performer cannot be written in Scheme.
(if (not guile-1?) (add-hook! follow-up (lambda (folder) (write-sound folder))))
