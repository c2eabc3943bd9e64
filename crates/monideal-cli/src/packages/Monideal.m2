-- This file is printed by `monideal package macaulay2`. It is MIT OR Apache-2.0, as monideal is.
newPackage(
    "Monideal",
    Version => "3",
    Headline => "faster decompositions, Hilbert series and Betti numbers of monomial ideals, by the program monideal",
    Authors => {{Name => "The monideal developers"}},
    Keywords => {"Commutative Algebra"},
    Configuration => {"program" => "monideal"},
    PackageImports => {"Depth", "MinimalPrimes", "PrimaryDecomposition", "Saturation", "SymbolicPowers"}
    )

export {"componentExponents", "countComponents", "countMinimalPrimes"}

-- Objects that are made from the engine's own take a tenth of the time.
importFrom(Core, {"raw", "rawMakeMonomial", "rawMatrix1", "rawMonomialIdeal", "rawSortColumns", "rawSubmatrix",
        "rawTerm", "newMonomialIdeal"})

-- One process answers all requests of a thread. One that was interrupted leaves it busy, and the next starts another.
threadVariable server

----------------------------------------------------------------------------------------------------------------------
-- Which ideals are handed over

-- To ask takes about 0.4 ms, and Macaulay2 has some answers sooner. So each kind of call, by its job and the size of
-- its ideal, goes to the side that took less time when it last had one. Both sides give the same objects.
ledgers = new MutableHashTable

-- Macaulay2 keeps a kind of call until one takes it this many seconds.
longForMacaulay2 = 0.002
-- It gets a first call of a kind that began with the program after so many short answers.
answersBeforeTrial = 8
longestShortAnswer = 400

isLarge = I -> numgens I >= 8 or #support generators I >= 12

isForProgram = (ledger, I) -> (
    if ledger#?"own" and ledger#?"program" then ledger#"program" < ledger#"own"
    else if ledger#?"own" then ledger#"own" > longForMacaulay2
    else if ledger#?"program" then ledger#"short answers" < answersBeforeTrial
    else isLarge I)

-- `byProgram` gives null for an ideal that it does not take.
byFasterSide = (job, I, byProgram, byMacaulay2) -> (
    key := (job, class I, numgens I, numgens ring I);
    ledger := if ledgers#?key then ledgers#key else ledgers#key = new MutableHashTable from {"short answers" => 0};
    local timed;
    if isForProgram(ledger, I) and (timed = elapsedTiming byProgram())#1 =!= null then (
        ledger#"program" = if ledger#?"program" then min(timed#0, 2 * ledger#"program") else timed#0;
        if server#"length" <= longestShortAnswer then ledger#"short answers" = ledger#"short answers" + 1)
    else (
        timed = elapsedTiming byMacaulay2();
        -- One slow call may be a garbage collection; two in a row are not.
        previous := if ledger#?"last own" then ledger#"last own" else timed#0;
        ledger#"last own" = timed#0;
        ledger#"own" = if timed#0 > 50 * longForMacaulay2 then timed#0 else min(timed#0, previous));
    timed#1)

-- Macaulay2 makes the generators of its own dual far faster than a package can. Only for many large squarefree
-- generators does its search outweigh that.
isLargeForDual = I -> (numgens I >= 500 and isPlainRing ring I and max first exponents lcm I == 1
    and #support (generators I)_(0, numgens I // 2) >= 7)

isPlainRing = R -> (isPolynomialRing R and isField coefficientRing R and isCommutative R and numgens R > 0
    and not (options R).Inverses)

hasOnlyTerms = m -> numrows m == 1 and isPlainRing ring m and leadTerm m == m

----------------------------------------------------------------------------------------------------------------------
-- Asking the program. Variables go by number, so no name of a user's is run or reaches the shell.

program = (options currentPackage).Configuration#"program"
isMissing = false
howToInstall = ("the program `" | program | "` was not found, or is too old. Install it with `pipx install .` or "
    | "`cargo install --locked --path crates/monideal-cli` in monideal's source, and put it on the PATH; or give its path with "
    | "loadPackage(\"Monideal\", Configuration => {\"program\" => PATH})")

quoted = word -> "'" | replace("'", "'\"'\"'", word) | "'"

-- A ring of the variables p_0, p_1, ..., in which the engine prints a matrix in one go.
numberedRing = memoize((kk, n) -> kk(monoid[Variables => n]))

-- A loop asks about many ideals of one ring.
lastRenaming = null

spelt = m -> (
    (R, renaming) := (ring m, lastRenaming);
    if renaming === null or source renaming =!= R then (
        S := numberedRing(coefficientRing R, numgens R);
        lastRenaming = renaming = map(S, R, vars S));
    toString raw compress renaming m)

withoutCoefficients = m -> generators monomialIdeal m

-- Its next line, or null if it has ended.
nextLine = pipe -> (
    pieces := new MutableList;
    while (piece := read pipe) =!= "" do (
        pieces#(#pieces) = piece;
        if piece#-1 === "\n" then return concatenate toList pieces))

connection = () -> (
    if not instance(server, MutableHashTable) then server = new MutableHashTable from {"busy" => false};
    if server#"busy" or server#?"owner" and server#"owner" != processID() then (
        try closeOut server#"pipe";
        remove(server, "pipe"));
    if not server#?"pipe" then (
        pipe := openInOut("!exec 2> /dev/null; exec " | quoted program | " package serve 3");
        if nextLine pipe === null then (
            isMissing = true;
            stderr << "-- Monideal: " << howToInstall << endl;
            return null);
        server#"pipe" = pipe;
        server#"owner" = processID());
    server#"pipe")

-- The answer for a matrix or a list of two, or null if the program is missing or leaves the ideal to Macaulay2.
ask = (job, matrices, flags) -> (
    if isMissing or (pipe := connection()) === null then return null;
    if instance(matrices, Matrix) then matrices = {matrices};
    R := ring first matrices;
    -- A field's own variables could be taken for the ring's.
    if numgens coefficientRing R > 0 then matrices = withoutCoefficients \ matrices;
    request := concatenate(job, " ", toString numgens R, " ", flags, "\n", demark(" | ", spelt \ matrices), "\nend\n");
    server#"busy" = true;
    answer := try (pipe << request << flush; nextLine pipe);
    if answer === null then error "monideal was stopped";
    server#"busy" = false;
    server#"length" = #answer;
    value answer)

vectorFlag = numbers -> "--vector " | demark(",", toString \ numbers)

----------------------------------------------------------------------------------------------------------------------
-- From answers to objects

-- Macaulay2 trims each ideal that a hook returns, which is most of its time. These are trimmed already, and say so.
asTrimmed = I -> (I.cache#asTrimmed = true; I)
scan({Ideal, MonomialIdeal}, {lookup(trim, Ideal), lookup(trim, MonomialIdeal)}, (type, ownTrim) ->
    trim type := opts -> I -> if I.cache#?asTrimmed then I else (ownTrim opts) I)

-- Only in such a ring is it known how trim sorts: by degree, and then by the monomial order.
hasPositiveDegrees = R -> degreeLength R == 1 and all(degrees R, d -> first d > 0)

idealsOf = (R, type, answer) -> if answer =!= null then (
    (halves, monomials, members) := toSequence answer;
    (engineRing, one, row) := (raw R, raw 1_(coefficientRing R), R^1);
    terms := apply(monomials, factors -> rawTerm(engineRing, one, rawMakeMonomial flatten halves_factors));
    every := rawMatrix1(raw row, #terms, toSequence terms, 0);
    if type === MonomialIdeal then return apply(members, columns ->
        asTrimmed newMonomialIdeal(R, rawMonomialIdeal(rawSubmatrix(every, toSequence columns), 0)));
    isTrimmed := hasPositiveDegrees R;
    order := toList rawSortColumns(every, 1, 1);
    places := if #order > 0 then inversePermutation order;
    every = rawSubmatrix(every, toSequence order);
    apply(members, columns -> (
            m := rawSubmatrix(every, toSequence sort places_columns);
            I := new Ideal from {symbol generators => map(R, m), symbol ring => R, symbol cache => new CacheTable};
            if isTrimmed then asTrimmed I else I)))

-- By halves, since each sum copies its terms.
sumOf = terms -> (
    while #terms > 1 do terms = apply(pack(2, terms), sum);
    first terms)

polynomialOf = (T, terms) -> if #terms == 0 then 0_T else new T from sumOf apply(terms, (exponent, coefficient) ->
    rawTerm(raw T, raw coefficient, rawMakeMonomial if exponent == 0 then {} else {(0, exponent)}))

----------------------------------------------------------------------------------------------------------------------
-- What is served. Each returns null for an ideal that stays with Macaulay2.

decomposition = (job, I, flags) -> (
    m := generators I;
    if hasOnlyTerms m and m != 0 then idealsOf(ring I, class I, ask(job, m, flags)))

numeratorOf = m -> (
    R := ring m;
    if numgens R >= 3 and hasOnlyTerms m and hasPositiveDegrees R then (
        terms := ask("hilbert", m, vectorFlag flatten degrees R);
        if terms =!= null then polynomialOf(degreesRing R, terms)))

dualOf = (I, corner) -> (
    if isLargeForDual I then (
        flags := if corner === null then "" else vectorFlag corner;
        duals := idealsOf(ring I, MonomialIdeal, ask("dual", generators I, flags));
        if duals =!= null then first duals))

-- isPrime comes this way too, with an option that is not exported.
isPrimalityTest = opts -> any(pairs opts, (key, choice) -> toString key == "CheckPrimeOnly" and choice === true)

-- minimalPrimes asks each prime for its codimension, which would take ten times as long as to make it.
ownCodim = lookup(codim, Ideal)
codim Ideal := options(codim, Ideal) >> opts -> I -> if I.cache#?ownCodim then I.cache#ownCodim else ownCodim(I, opts)

withCodimensions = primes -> if primes =!= null then apply(primes, P -> (P.cache#ownCodim = numgens P; P))

-- What the hook of `method` gives. Macaulay2's side is its own strategy for monomial ideals.
hooked = (method, opts, I, byProgram) -> if numgens I >= 2 then byFasterSide(method, I, byProgram, () -> (
        ideals := runHooks((method, Ideal), (opts, I), Strategy => Monomial);
        if ideals =!= null then apply(ideals, J -> asTrimmed trim J)))

addHook((minimalPrimes, Ideal), Strategy => "Monideal", (opts, I) -> if not isPrimalityTest opts then
    hooked(minimalPrimes, opts, I, () -> withCodimensions decomposition("minimal-primes",
            if instance(I, MonomialIdeal) then radical I else I,
            "--most " | toString max(0, min(opts.CodimensionLimit, numgens ring I)))))

-- After a primary decomposition by another strategy, the primes must come in the order of its components.
hasOtherDecomposition = I -> not I.cache#?hooked and any(keys I.cache, key ->
    instance(key, BasicList) and match("^PrimaryDecomposition", toString class key))

addHook((associatedPrimes, Ideal), Strategy => "Monideal", (opts, I) ->
    if opts.CodimensionLimit >= numgens ring I and not hasOtherDecomposition I
    then hooked(associatedPrimes, opts, I, () -> decomposition("associated-primes", I, "")))

addHook((primaryDecomposition, Ideal), Strategy => "Monideal", (opts, I) -> hooked(primaryDecomposition, opts, I, () -> (
            components := decomposition("primary", I, "");
            if components =!= null then I.cache#hooked = true;
            components)))

-- With fewer generators, no series takes Macaulay2 much longer than it takes to ask.
fewestForSeries = 12
fewestForSeriesOfModule = 24

-- A quotient of the ring by an ideal, as a cokernel or as a quotient ring, perhaps shifted.
addHook((poincare, Module), Strategy => "Monideal", M -> if numgens M == 1 and not M.?generators then (
        R := ring M;
        m := if M.?relations then M.relations else if instance(R, QuotientRing) then generators ideal R;
        if m =!= null and numcols m >= fewestForSeriesOfModule and (M.?relations or ring m === ambient R) then (
            p := numeratorOf m;
            if p =!= null then p * (ring p)_(first degrees M))))

-- These have no hooks, so their methods are wrapped.
ownPoincare = lookup(poincare, MonomialIdeal)
ownDecomposition = lookup(irreducibleDecomposition, MonomialIdeal)
ownDual = lookup(dual, MonomialIdeal)
ownDualAt = lookup(dual, MonomialIdeal, List)

remembered = (I, key, compute, otherwise) -> (
    if not I.cache#?key then (
        answer := compute();
        if answer === null then return otherwise();
        I.cache#key = answer);
    I.cache#key)

poincare MonomialIdeal := I -> if numgens I < fewestForSeries then ownPoincare I else
    if I.cache#?ownPoincare then I.cache#ownPoincare else I.cache#ownPoincare =
    byFasterSide(poincare, I, () -> numeratorOf generators I, () -> ownPoincare I)

irreducibleDecomposition MonomialIdeal := I -> if I.cache#?ownDecomposition then I.cache#ownDecomposition else
    I.cache#ownDecomposition = byFasterSide(irreducibleDecomposition, I,
        () -> decomposition("components", I, ""), () -> ownDecomposition I)

dual MonomialIdeal := {Strategy => 0} >> opts -> I -> remembered(I, dual,
    () -> if opts.Strategy === 0 then dualOf(I, null), () -> ownDual(I, opts))

dual(MonomialIdeal, List) := {Strategy => 0} >> opts -> (I, corner) -> remembered(I, (dual, corner),
    () -> if opts.Strategy === 0 and isCornerOf(I, corner) then dualOf(I, corner),
    () -> ownDualAt(I, corner, opts))

isCornerOf = (I, corner) -> (isLargeForDual I and #corner == numgens ring I
    and all(corner, e -> instance(e, ZZ)) and all(corner - first exponents lcm I, e -> e >= 0))

----------------------------------------------------------------------------------------------------------------------
-- Resolutions, colons and symbolic powers. One try of Macaulay2's own may take hours, so these go by size alone.

fewestForResolution = 6
fewestPairsForColon = 500
fewestForSymbolicPower = 3

-- Gives a method `byProgram`, which returns null to leave a call to Macaulay2. So do options other than the defaults.
serve = (key, byProgram) -> (
    (own, defaults) := (lookup key, options key#0);
    either := (arguments, otherwise) -> if (answer := byProgram arguments) === null then otherwise arguments else answer;
    installMethod append(key, if defaults === null then arguments -> either(arguments, own)
        else opts -> arguments -> if opts === defaults then either(arguments, own opts) else (own opts) arguments))

-- What the program says of the quotient of the ring by these generators, in the standard grading.
ofQuotient = (job, m) -> if numcols m >= fewestForResolution and hasOnlyTerms m and all(degrees ring m, d -> d == {1})
    then ask(job, m, "--characteristic " | toString char ring m)

-- That of a module which is a monomial ideal or the quotient by one, perhaps shifted. `adjust` gets the answer, the
-- shift, and the number of steps that the module's resolution lacks at the start.
ofModule = (job, M, adjust) -> if numgens ambient M == 1 and M.?generators != M.?relations then (
    answer := ofQuotient(job, if M.?relations then M.relations else M.generators);
    if answer =!= null and answer =!= {} then adjust(answer, first first degrees ambient M, if M.?relations then 0 else 1))

tallyOf = (numbers, shift, lacking) -> new BettiTally from for entry in numbers list (
    if entry#0 < lacking then continue;
    (entry#0 - lacking, {entry#1 + shift}, entry#1 + shift) => entry#2)

pdimOf = M -> ofModule("projective-dimension", M, (steps, shift, lacking) -> steps - lacking)
regularityOf = M -> ofModule("regularity", M, (rows, shift, lacking) -> rows + shift + lacking)
depthOf = M -> if (steps := pdimOf M) =!= null then numgens ring M - steps
asQuotient = I -> cokernel generators I

serve((regularity, Module), regularityOf)
serve((regularity, Ideal), I -> regularityOf image generators I)
serve((pdim, Module), pdimOf)
serve((depth, Module), depthOf)
serve((depth, Ring), Q -> if instance(Q, QuotientRing) then depthOf asQuotient ideal Q)
serve((minimalBetti, Module), M -> ofModule("betti", M, tallyOf))
scan({MonomialIdeal, Ideal}, type -> serve((minimalBetti, type), I -> ofModule("betti", asQuotient I, tallyOf)))

idealOf = (R, type, answer) -> if answer =!= null then first idealsOf(R, type, answer)

scan({(quotient, "quotient"), (saturate, "saturation")}, (colon, job) -> serve((colon, Ideal, Ideal), (I, J) ->
    if numgens J >= 2 and numgens I * numgens J >= fewestPairsForColon and ring I === ring J and hasPositiveDegrees ring I
        and hasOnlyTerms generators I and hasOnlyTerms generators J and I != 0 and J != 0
    then idealOf(ring I, class I, ask(job, {generators I, generators J}, ""))))

serve((symbolicPower, Ideal, ZZ), (I, n) -> if n >= 2 and numgens I >= fewestForSymbolicPower and hasOnlyTerms generators I
    and I != 0 then idealOf(ring I, MonomialIdeal, ask("symbolic-power", generators I, "--exponent " | toString n)))

----------------------------------------------------------------------------------------------------------------------
-- Counts and exponents, which make no ideals

answerOrError = (job, I) -> (
    m := generators I;
    if not hasOnlyTerms m then error "expected a monomial ideal in a commutative polynomial ring over a field";
    if I == 1 then return if job == "exponents" then {} else 0;
    answer := ask(job, withoutCoefficients m, "");
    if answer === null then error howToInstall;
    answer)

componentExponents = method()
componentExponents Ideal := List => I -> answerOrError("exponents", I)

countComponents = method()
countComponents Ideal := ZZ => I -> answerOrError("count", I)

countMinimalPrimes = method()
countMinimalPrimes Ideal := ZZ => I -> answerOrError("count-minimal-primes", I)

----------------------------------------------------------------------------------------------------------------------
beginDocumentation()

doc ///
  Key
    Monideal
  Headline
    faster decompositions, Hilbert series and Betti numbers of monomial ideals, by the program monideal
  Description
    Text
      Once this package is loaded, @TO minimalPrimes@, @TO associatedPrimes@, @TO primaryDecomposition@,
      @TO irreducibleDecomposition@, @TO (dual, MonomialIdeal)@ and @TO poincare@ hand monomial ideals to the
      program {\tt monideal}. So do @TO hilbertSeries@ and @TO degree@. So do {\tt regularity}, {\tt pdim},
      {\tt depth} and {\tt minimalBetti} in the standard grading, and {\tt quotient}, {\tt saturate} and
      {\tt symbolicPower}. Scripts need no change, and get the same objects in the same order.
    Example
      R = QQ[x_1..x_9];
      I = monomialIdeal apply(9, i -> R_i * R_((i + 1) % 9));
      #minimalPrimes I
    Text
      A kind of call that Macaulay2 answers sooner stays with it. So do ideals of quotient rings, of rings whose variables do not commute, and over
      coefficients that are no field; Hilbert series in several degrees; and duals, but for those of many large
      squarefree generators.

      The program is looked for on the {\tt PATH}. For another place, use
      {\tt loadPackage("Monideal", Configuration => \{"program" => "/some/where/monideal"\})}.
  Subnodes
    componentExponents
    countComponents
///

doc ///
  Key
    componentExponents
    (componentExponents, Ideal)
  Headline
    the irreducible components of a monomial ideal, as lists of exponents
  Usage
    componentExponents I
  Inputs
    I:Ideal
      generated by monomials
  Outputs
    :List
      with a list for each component, in which 0 stands for a variable that is absent
  Description
    Example
      R = QQ[x, y];
      componentExponents ideal(x^2, x*y)
///

doc ///
  Key
    countComponents
    (countComponents, Ideal)
    countMinimalPrimes
    (countMinimalPrimes, Ideal)
  Headline
    the number of irreducible components or minimal primes of a monomial ideal, without listing them
  Usage
    countComponents I
    countMinimalPrimes I
  Inputs
    I:Ideal
      generated by monomials
  Outputs
    :ZZ
  Description
    Example
      R = QQ[x_1..x_100];
      countComponents ideal apply(99, i -> R_i * R_(i + 1))
///

TEST ///
R = ZZ/101[x_1..x_9];
I = ideal apply(9, i -> R_i^2 * R_((i + 1) % 9));
assert(#minimalPrimes I == 12 and countMinimalPrimes I == 12)
assert(intersect primaryDecomposition I == I)
assert(apply(primaryDecomposition I, radical) == associatedPrimes I)
assert(intersect irreducibleDecomposition monomialIdeal I == monomialIdeal I)
assert(#irreducibleDecomposition monomialIdeal I == countComponents I)
///

TEST ///
R = QQ[a, b, c, Degrees => {1, 2, 3}];
I = (ideal(a, b^2, c))^9;
assert(poincare I == poincare res I)
S = QQ[a, b, c];
assert(degree (monomialIdeal(a, b^2, c))^9 == 2 * binomial(11, 3))
///

TEST ///
R = QQ[x, y];
assert(componentExponents ideal(3*x^2, x*y) == {{1, 0}, {2, 1}})
assert(countComponents ideal 0_R == 1 and countComponents ideal 1_R == 0)
assert(try (countComponents ideal(x + y); false) else true)
///
