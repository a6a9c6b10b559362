;; On Windows, Ghostscript accepts only ASCII paths from LilyPond, but the temporary folder contains the user's name.
;; This runs Ghostscript in the parent of mkly's scratch folders, and gives it relative paths.
;; Needs: base compatibility

;; The folder that holds the scratch folders, if Ghostscript cannot take its path. Otherwise false.
(define (scratch-base)
  (let* ((temp (config "tempDir"))
         (base (substring temp 0 (1+ (string-contains temp "/.mkly-"))))
         (safe-characters (char-set-difference char-set:ascii (char-set #\( #\) #\%))))
    (and (not (string-every safe-characters base)) base)))

;; Makes the scratch paths in `text` relative. In an output file's name, LilyPond doubles each %.
(define (from-base text)
  (let* ((base (scratch-base))
         (escaped-base (ly:string-substitute "%" "%%" base)))
    (ly:string-substitute base "" (ly:string-substitute escaped-base "" text))))

(define (run-in-base spawn program arguments)
  (dynamic-wind (lambda () (setenv "TMPDIR" (from-base (config "tempDir"))))
                (lambda () (in-folder (scratch-base) (lambda () (apply spawn program (map from-base arguments)))))
                (lambda () (setenv "TMPDIR" (config "tempDir")))))

(if (eq? PLATFORM 'windows)
    (begin
      (wrap! 'ly:gs-cli (lambda (run arguments code) (run arguments (if (scratch-base) (from-base code) code))))
      (wrap! 'ly:spawn
             (lambda (spawn program . arguments)
               (if (and (member "-dNOSAFER" arguments) (scratch-base))
                   (run-in-base spawn program arguments)
                   (apply spawn program arguments))))))
