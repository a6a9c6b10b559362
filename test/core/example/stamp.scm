(wrap-in! (own-module 'page) 'page-stencil
          (lambda (make page)
            (let* ((paper (ly:paper-book-paper (ly:prob-property page 'paper-book)))
                   (text (interpret-markup paper (layout-extract-page-properties paper) (config "stamp")))
                   (stamped (ly:stencil-add (make page) (ly:stencil-translate text '(5 . -5)))))
              (ly:prob-set-property! page 'stencil stamped)
              stamped)))
