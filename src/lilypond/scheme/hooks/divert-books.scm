;; Replaces the name that each book is written under by a number in a scratch folder.
;; This is safe because LilyPond only adds endings to that name, and the score still runs in the real folder.
;; Needs: base compatibility garbage-collector
;; Gives: before-book after-book

(define book-count 0)

(define before-book (make-hook))
;; This one gets the book's paper.
(define after-book (make-hook 1))

(define (divert process book default-paper layout name)
  (let ((number (1+ book-count))
        (paper (if (ly:output-def? (ly:book-paper book)) (ly:book-paper book) default-paper)))
    (set! book-count number)
    (note! "book" number name (ly:output-def-lookup paper 'first-page-number 1))
    (if (or (any ly:score? (ly:book-scores book)) (pair? (ly:book-book-parts book))) (note! "music"))
    (resume-collector-if! #f)
    (if (briefed "isPreview") (ly:set-option 'point-and-click #t))
    (run-hook before-book)
    (process book default-paper layout (string-append (briefed "stagingDir") "/" (number->string number)))
    (run-hook after-book paper)))

(define diverts? (wrap! '(ly:book-process ly:book-process-to-systems) divert))

(if begins-midi-in-place?
    (wrap! 'ly:performance-write
           (lambda (write performance file . more)
             (in-folder (if (string-prefix? (briefed "stagingDir") file) (briefed "stagingDir") ".")
                        (lambda () (apply write performance file more))))))

;; On Windows, LilyPond would keep its temporary files in the working folder, and leave them there when stopped.
(if (eq? PLATFORM 'windows)
    (wrap! 'make-tmpfile (lambda (make dir) (make (or dir (briefed "tempDir"))))))

(add-hook! on-briefing (lambda () (if diverts? (note! "diverting"))))
