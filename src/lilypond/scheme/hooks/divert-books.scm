;; Writes each book into a scratch folder, under a number instead of its name.
;; This is safe because LilyPond only adds suffixes to that name, and the score still runs in the real folder.
;; Needs: base compatibility garbage-collector
;; Gives: book-count book-name before-book after-book staged-file

(define book-count 0)
;; The name that LilyPond gave the current book.
(define book-name #f)
;; Pairs of a book's intended path and its staged path, newest first.
(define staged-names '())

;; Its procedures are called with the book, the default paper and the default layout.
(define before-book (make-hook 3))
;; Its procedures are called with the book's paper.
(define after-book (make-hook 1))

(define (divert process book default-paper layout name)
  (let* ((number (1+ book-count))
         (staged (string-append (config "stagingDir") "/" (number->string number)))
         (paper (if (ly:output-def? (ly:book-paper book)) (ly:book-paper book) default-paper)))
    (set! book-count number)
    (set! book-name name)
    (set! staged-names (cons* (cons (absolute name) staged) (cons (absolute (plain-name name)) staged) staged-names))
    (emit! "book" number name (ly:output-def-lookup paper 'first-page-number 1))
    (if (or (any ly:score? (ly:book-scores book)) (pair? (ly:book-book-parts book))) (emit! "music"))
    (resume-collector-if! #f)
    (run-hook before-book book default-paper layout)
    (process book default-paper layout staged)
    (run-hook after-book paper)))

;; The name that plain LilyPond would give this book. A score may use it to open its own output.
(define (plain-name name)
  (let ((output-name (config "outputName")))
    (if (string-prefix? output-name name)
        (string-append (config "inputName") (substring name (string-length output-name)))
        name)))

;; If `path` names an output of one of this score's books, returns the staged file. Otherwise false.
(define (staged-file path)
  (define (staged-as names full-path)
    (let ((ending (and (string-prefix? (car names) full-path) (substring full-path (string-length (car names))))))
      (and ending
           (or (string-prefix? "." ending) (string-prefix? "-" ending))
           (exists? (string-append (cdr names) ending))
           (string-append (cdr names) ending))))
  (and (pair? staged-names)
       (string? path)
       (let ((full-path (absolute (if (string-prefix? "./" path) (substring path 2) path))))
         (any (lambda (names) (staged-as names full-path)) staged-names))))

(define diverts? (wrap! '(ly:book-process ly:book-process-to-systems) divert))

(if begins-midi-in-place?
    (wrap! 'ly:performance-write
           (lambda (write performance file . more)
             (in-folder (if (string-prefix? (config "stagingDir") file) (config "stagingDir") ".")
                        (lambda () (apply write performance file more))))))

;; On Windows, LilyPond would keep its temporary files in the working folder, and leave them there when stopped.
(if (eq? PLATFORM 'windows)
    (wrap! 'make-tmpfile (lambda (make dir) (make (or dir (config "tempDir"))))))

(add-hook! on-config (lambda () (if diverts? (emit! "diverting"))))
