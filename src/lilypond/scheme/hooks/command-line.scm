;; Replaces what would show a score how mkly started LilyPond.
;; Each answer is the one that the dry-run line gives, or names the same file.
;; Needs: base compatibility

(add-hook! on-config (lambda () (set-program-arguments (config "commandLine"))))

(wrap! 'ly:command-line-code (lambda (code) (or (config "commandLineCode") (code))))

;; LilyPond searches its own files and the -I folders first, so english.ly would not be the user's.
(wrap! 'ly:parse-file
       (lambda (parse name)
         (let* ((found (ly:find-file name))
                (input (config "input"))
                (full-path (lambda (file) (with-slashes (canonical (absolute file)))))
                (shadowed? (and found input (not has-started?) (not (equal? (full-path found) (full-path input))))))
           (parse (if shadowed? input name)))))

;; A point-and-click link must not lead through the output folder, which may be deleted.
(wrap! 'ly:input-file-line-char-column
       (lambda (locate place)
         (let ((found (locate place)))
           (if (or (is-absolute? (car found)) (not (exists? (car found))))
               found
               (cons (canonical (car found)) (cdr found))))))
