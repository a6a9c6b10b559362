;; Quickly rules out movements that have no music at a source line, so they need no preprocessing. It replaces nothing.
;; This file is interpreted, so per-note work is left to compiled procedures.
;; Needs: locate
;; Gives: line-ranges-of may-be-at?

(define (property-of-each music-list name)
  (map ly:music-property music-list (circular-list name)))

;; The music and all that it contains, found level by level.
(define (all-music-in music)
  (let loop ((level (list music)) (found '()))
    (if (null? level)
        found
        (loop (append! (filter ly:music? (property-of-each level 'element))
                       (concatenate (property-of-each level 'elements)))
              (append level found)))))

;; For each of `files` that the music is written in, a list of the file and its first and last line there.
;; Music with quotes gives 'anywhere, since its notes are not known before it is preprocessed.
(define (line-ranges-of music files)
  (let ((all (all-music-in music)))
    (if (any string? (property-of-each all 'quoted-music-name))
        'anywhere
        (let ((origins (filter ly:input-location? (property-of-each all 'origin))))
          (ranges-in files (map ly:input-both-locations origins))))))

;; Each of `locations` begins with a file's name and a line. Different names may mean the same file.
(define (ranges-in files locations)
  (define lines-by-name (make-hash-table))
  (define (range-in file)
    (let ((lines (append-map cdr (filter (lambda (entry) (equal? (real-name (car entry)) file))
                                         (hash-map->list cons lines-by-name)))))
      (and (pair? lines) (list file (apply min lines) (apply max lines)))))
  (let ((entries (map hash-create-handle! (circular-list lines-by-name) (map car locations) (circular-list '()))))
    (for-each (lambda (entry line) (set-cdr! entry (cons line (cdr entry)))) entries (map cadr locations)))
  (filter-map range-in files))

(define (may-be-at? ranges file line)
  (or (eq? ranges 'anywhere)
      (let ((range (assoc file ranges)))
        (and range (<= (second range) line (third range))))))
