#!/bin/sh
# Compiles the translator with SYGMART's own commands. From the project's folder:
#   sh classic/build.sh && sygmart MSGR classic/parameters examples.txt -c
set -e
compvar MSGR labels.var -i
compfor MSGR paradigms.fmt -i
compdch MSGR french.dch -i
compdctq MSGR O french.dct -i
compgro MSGR french.opale -i
compdctq MSGR T compounds.dct -i
compdctq MSGR T transfer.dct
compgrtl MSGR 1_words.telesi -i
compgrtl MSGR 2_tags.telesi
compgrtl MSGR 3_phrases.telesi
compgrtl MSGR 4_clauses.telesi
compgrtl MSGR 5_roles.telesi
compgrtl MSGR 6_transfer.telesi
compgrtl MSGR 7_english_phrases.telesi
compgrtl MSGR 8_english_clauses.telesi
compdctq MSGR A english.dct -i
compgra MSGR english.agate -i
