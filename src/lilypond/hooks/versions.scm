;; What differs between LilyPond's versions, for the other hooks. versions.ts has the same for TypeScript.
;; It replaces nothing, and only adds names to mkly's own module.

(define lily (resolve-module '(lily)))

;; 2.22 has Guile 1.8, in which strings are bytes.
(define guile-1? (string-prefix? "1." (version)))

(define (own-module name)
  (resolve-module (list (if guile-1? 'scm 'lily) name)))

;; What init.ly calls to set LilyPond up for a score.
(define set-up-name (if guile-1? 'session-initialize 'session-replay))

;; Before 2.25, the music fonts were loaded from Scheme, and forgotten with the search path that they came from.
(define fonts-from-scheme? (ly:version? < '(2 25)))

(define (open-utf8 file mode)
  (let ((port (open-file file mode)))
    (if (not guile-1?) (set-port-encoding! port "UTF-8"))
    port))

(define (canonical path)
  (if guile-1? (absolute path) (canonicalize-path path)))
