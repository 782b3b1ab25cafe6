autocmd BufNewFile,BufRead *.gest setfiletype gest
