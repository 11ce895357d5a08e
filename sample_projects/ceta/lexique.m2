/* The lexicon: forms, a terminal category, then values.
   A variable that is not given agrees with any value. */

"le" = article // genre(m) nombre(sg);
"la" = article // genre(f) nombre(sg);
"l'" = article // nombre(sg);
"les" = article // nombre(pl);
"un" = article // genre(m) nombre(sg);
"une" = article // genre(f) nombre(sg);

"Paul", "Pierre" = propre // genre(m) nombre(sg);
"Marie", "Anne" = propre // genre(f) nombre(sg);

"chat", "livre", "journal" = nom // genre(m) nombre(sg);
"chats", "livres" = nom // genre(m) nombre(pl);
"lettre", "porte" = nom // genre(f) nombre(sg);
"lettres" = nom // genre(f) nombre(pl);
"élève" = nom // nombre(sg);

"noir", "nouveau" = adjectif // genre(m) nombre(sg);
"noire", "nouvelle" = adjectif // genre(f) nombre(sg);
"noirs", "nouveaux" = adjectif // genre(m) nombre(pl);

"dort" = verbe // nombre(sg) attend(rien);
"dorment" = verbe // nombre(pl) attend(rien);
"lit", "voit", "écrit" = verbe // nombre(sg) attend(objet);
"lisent", "voient" = verbe // nombre(pl) attend(objet);
"est" = verbe // nombre(sg) attend(attribut);
"sont" = verbe // nombre(pl) attend(attribut);
"dit", "croit" = verbe_dire // nombre(sg);

/* Homographs: these forms have a second entry. */
"porte", "livre" = verbe // nombre(sg) attend(objet);
"lit" = nom // genre(m) nombre(sg);
"que", "qu'" = relatif;
"que", "qu'" = conjonction;

"et" = et;
"," = virgule;
"respectivement" = respectivement;
