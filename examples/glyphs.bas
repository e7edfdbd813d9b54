10 REM GLYPHS: DRAW CHARACTERS OF YOUR OWN, AND USE THEM
20 REM CODES 192 TO 255 ARE YOURS. EACH IS 8 BYTES FROM -512 ON
30 PRINT CHR$(12);"A WIZARD, MADE OF FOUR NEW CHARACTERS:":PRINT
40 FOR R=0 TO 15:READ R$:PRINT TAB(24);
50 FOR H=0 TO 1:B=0
60 FOR X=1 TO 8:D=-(MID$(R$,8*H+X,1)="#")
70 B=2*B+D:PRINT CHR$(32+145*D);
80 NEXT X
90 POKE -512+8*H+16*INT(R/8)+(R AND 7),B
100 NEXT H:PRINT:NEXT R
110 PRINT:PRINT "AND HERE ARE HIS FRIENDS, AT THEIR TRUE SIZE:":PRINT
120 FOR N=1 TO 2:FOR C=192 TO 194 STEP 2
130 FOR I=1 TO 14:PRINT TAB(4*I+2*N-4);CHR$(C);CHR$(C+1);:NEXT I
140 PRINT:NEXT C:PRINT:NEXT N
200 DATA "......##......#."
210 DATA ".....####....###"
220 DATA "....######....#."
230 DATA "...########...#."
240 DATA ".############.#."
250 DATA "...#......#...#."
260 DATA "...#.#..#.#...#."
270 DATA "...#......#...#."
280 DATA "...##....##..###"
290 DATA "..####..########"
300 DATA ".############.#."
310 DATA ".#.########...#."
320 DATA "...########...#."
330 DATA "..##########..#."
340 DATA ".############.#."
350 DATA "...##....##...#."
