/* A small French grammar in CETA's syntax model M2.
   The words are in lexique.m2. A binary rule reads:

     name - first | second - VIV >-- result - saturations
            / vehicular variable : governor function;

   Values follow '//'. In a result, 1 and 2 are the constituents,
   and '.' is the intersection of their values. The governor is g
   (left), d (right) or both; the other one gets the function. */

VARIABLE genre = m, f;
VARIABLE nombre = sg, pl;

/* What a verb still needs: nothing, an object or an attribute. */
VARIABLE attend = rien, objet, attribut;

/* A verb whose object is missing, until "que" supplies it. */
VEHICULAR lacune;

/* "respectivement" pairs two lists: one item for each pair. */
STACK paire;

SENTENCE P;

/* Lexical rules. A word keeps its values. */

art - article >-- D;
adj - adjectif >-- A;
nom - nom >-- N;
vb - verbe >-- V;
pro - relatif >-- QU;
cj - et >-- ET;
vg - virgule >-- VG;
adv - respectivement >-- R;

/* A proper noun is a whole noun group. */
np - propre >-- GN;

/* A transitive verb may leave its object for later. */
trou - verbe // attend(objet) >-- V // attend(rien) / +lacune;

/* The noun group. VIV makes the constituents agree. */

epi - N | A - genre nombre
      >-- N // genre(1.2) nombre(1.2) : g epithete;
det - D | N - genre nombre
      >-- GN // genre(1.2) nombre(1.2) : d determinant;

/* The verb group and the sentence. */

obj - V // attend(objet) | GN
      >-- V // nombre(1) attend(rien) : g objet;
att - V // attend(attribut) | A - nombre
      >-- V // genre(2) nombre(1.2) attend(rien) : g attribut;
suj - GN | V // attend(rien) - genre nombre
      >-- P : d sujet;

/* The relative clause. "que" suppresses the gap, and the
   interpretation takes it down to the verb that created the gap,
   however far: le livre que Marie dit que Paul lit. */

que - QU | P >-- REL / -lacune : d objet;
rel - N | REL >-- N // genre(1) nombre(1) - epi.g : g relative;

sub - conjonction >-- C;
cpl - C | P >-- CP : d subordonnant;
dit - verbe_dire >-- VD;
cpv - VD | CP >-- V // nombre(1) attend(rien) : g completive;

/* Coordination, from the right: Paul ((, Marie) (et Anne)).
   Both members govern, so they end side by side. A finished list
   is saturated: it cannot be a member of another. So a list has
   just one structure. Its gender is left open. The rules r1 to r6,
   further down, take members one by one, so lists saturate them. */

et - ET | GN >-- FIN : d coordonnant;
virg - VG | GN >-- MEMBRE : d coordonnant;
suite - MEMBRE | FIN >-- FIN - r3.d r4.g : g d;
liste - GN | FIN
        >-- GN // nombre(pl) - et.d virg.d liste.g r1.d r6.g
        : g d;

/* Paul et Marie lisent respectivement le livre et la lettre.
   Each object pushes a pair, and each subject, from the last to
   the first, pops one: the two lists must be of the same length.
   The interpretation then takes each subject to its own object. */

r0 - V // attend(objet) nombre(pl) | R >-- VR : g adverbe;
r1 - VR | GN >-- VL / +paire.d : g couple;
r2 - VL | MEMBRE >-- VL / +paire.d : g couple;
r3 - VL | FIN >-- VF / +paire.d : g couple;
r4 - FIN | VF >-- VS / -paire : d sujet;
r5 - MEMBRE | VS >-- VS / -paire : d sujet;
r6 - GN | VS >-- P / -paire : d sujet;
