;; Differences between LilyPond versions, for the other hooks. versions.ts does the same for TypeScript.
;; It adds names to mkly's own module, and replaces nothing.
;; Gives: lily guile-1? own-module sets-path-for-each-file? scope-of begins-midi-in-place? open-utf8 with-slashes
;;   current-folder in-folder canonical fonts-of-book layout? own-layout

(define lily (resolve-module '(lily)))

;; 2.22 has Guile 1.8, in which strings are bytes.
(define guile-1? (string-prefix? "1." (version)))

;; One of LilyPond's modules, such as `page`.
(define (own-module name)
  (resolve-module (list (if guile-1? 'scm 'lily) name)))

;; Before 2.25, LilyPond changes to the output folder for each input file, and extends its search path each time.
(define sets-path-for-each-file? (ly:version? < '(2 25)))

;; The module that holds an output definition's variables. After 2.27.2, ly:output-def-scope gives only its interface.
(define scope-of (if (defined? 'ly:output-def-scope-module) ly:output-def-scope-module ly:output-def-scope))

;; From 2.25 on, a MIDI file is created in the working folder and then renamed, which fails from one disk to another.
(define begins-midi-in-place? (ly:version? >= '(2 25)))

(define (open-utf8 file mode)
  (let ((port (open-file file mode)))
    (if (not guile-1?) (set-port-encoding! port "UTF-8"))
    port))

;; On Windows, 2.24's own slashify and ly-getcwd garble a path after a letter that is not ASCII.
(define (with-slashes path)
  (if (eq? PLATFORM 'windows)
      (string-map (lambda (char) (if (eqv? char #\\) #\/ char)) path)
      path))

(define (current-folder) (with-slashes (getcwd)))

(define (in-folder folder thunk)
  (let ((here (getcwd)))
    (dynamic-wind (lambda () (chdir folder)) thunk (lambda () (chdir here)))))

(define (canonical path)
  (if guile-1?
      (string-append (in-folder (dirname path) getcwd) "/" (basename path))
      (canonicalize-path path)))

;; Guile 1.8 buffers stderr, so the reason for an error would appear only at exit.
(if guile-1? (setvbuf (current-error-port) (module-ref lily '_IONBF)))

;; 2.22 keeps no font descriptions in its stencils. This returns those of a page's book, each paired with its font.
(define (fonts-of-book page)
  (let ((paper (ly:paper-book-paper (ly:prob-property page 'paper-book))))
    (hash-map->list (lambda (description sizes)
                      (cons description (caar (ly:pango-font-physical-fonts (cdar sizes)))))
                    (ly:output-def-lookup paper 'pango-fonts))))

(define (layout? definition)
  (or (eq? (ly:output-def-lookup definition 'output-def-kind) 'layout)
      (ly:output-def-lookup definition 'is-layout #f)))

;; After 2.27.2, a \book or \bookpart may have a \layout, which is the default for its scores. False if it has none.
(define (own-layout book)
  (let* ((look-up (module-variable lily 'ly:book-lookup))
         (layout (and look-up ((variable-ref look-up) book '$defaultlayout))))
    (and (ly:output-def? layout) layout)))
