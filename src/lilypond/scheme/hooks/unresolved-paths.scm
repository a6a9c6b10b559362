;; Finds the paths that lead nowhere from the working folder, but do from the project's or the source's.
;; It replaces nothing itself: file-access.scm asks it.
;; Needs: base compatibility
;; Gives: follow

;; Scores often put (getcwd) in front themselves.
(define (relative-part path)
  (let ((here (string-append (current-folder) "/")))
    (cond ((not (is-absolute? path)) path)
          ((string-prefix? here (with-slashes path)) (substring path (string-length here)))
          (else #f))))

(define (current-place)
  (let ((place (false-if-exception (*location*))))
    (if (ly:input-location? place)
        (let ((found (ly:input-file-line-char-column place)))
          (list (absolute (car found)) (cadr found)))
        '())))

;; Notes such a path, and returns the path to use. That is another only if `mend?`, or if `..` leaves an output
;; folder that is a link, and was meant to lead back to where the link is.
(define (follow path mend?)
  (if (and notes (string? path) (not (exists? path))) (follow-lost path mend?) path))

(define (follow-lost path mend?)
  (let* ((relative (relative-part path))
         (linked (and relative (string-prefix? "../" relative)
                      (string-append (dirname (briefed "workDir")) (substring relative 2))))
         (through-link? (and linked (exists? linked)))
         (folder (and relative
                      (find (lambda (folder) (exists? (string-append folder "/" relative)))
                            (list (briefed "projectDir") (dirname (briefed "input")))))))
    (cond (through-link? (note! "link" relative linked) linked)
          (folder (apply note! "unresolved" relative folder mend? (current-place))
                  (if mend? (string-append folder "/" relative) path))
          (else path))))
