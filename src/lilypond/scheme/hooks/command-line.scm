;; Hides from a score how mkly really started LilyPond.
;; Each wrapper returns what the dry run's command line would give, or another path to the same file.
;; Needs: base compatibility

(add-hook! on-config (lambda () (set-program-arguments (config "commandLine"))))

(wrap! 'ly:command-line-code (lambda (code) (or (config "commandLineCode") (code))))

;; LilyPond searches its own files and the -I folders first, so its english.ly would shadow a score of that name.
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
