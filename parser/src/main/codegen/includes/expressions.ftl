<#-- Expressions: one production for each of H2's levels of precedence, loosest first. -->
<@inherit names=["AddExpression", "AddExpressions", "ExpressionCommaList", "comp", "SpecialLiteral",
    "Default", "withinGroup", "NullTreatment", "nullTreatment"]/>

<#macro chain name token operand>
SqlNode ${name}() :
{ SqlNode e; List<SqlNode> list = null; }
{
    e = ${operand}()
    (
        LOOKAHEAD(1) <${token}>
        {
            if (list == null) {
                list = new ArrayList<SqlNode>();
                list.add(e);
            }
        }
        e = ${operand}() { list.add(e); }
    )*
    { return list == null ? e : Nodes.balanced(Operators.${token}, list); }
}
</#macro>

<#macro leftToRight name operators operand>
SqlNode ${name}() :
{ SqlNode e, right; SqlOperator operator; }
{
    e = ${operand}()
    (
        LOOKAHEAD(1)
        (<#list operators as pair> <${pair[0]}> { operator = Operators.${pair[1]}; } <#sep>|</#list>)
        right = ${operand}() { e = Nodes.call(operator, e, right); }
    )*
    { return e; }
}
</#macro>

SqlNode Expression() :
{ SqlNode e; }
{
    { enter(); } e = Disjunction() { leave(); return e; }
}

<@chain "Disjunction" "OR" "Conjunction"/>
<@chain "Conjunction" "AND" "Negation"/>

SqlNode Negation() :
{ SqlNode e; SqlParserPos pos; }
{
    <NOT> { pos = getPos(); enter(); } e = Negation()
    { leave(); return SqlStdOperatorTable.NOT.createCall(pos, e); }
|   e = Concatenation() ( LOOKAHEAD({ atPredicate() }) e = Predicate(e) )* { return e; }
}

SqlNode Predicate(SqlNode left) :
{ SqlNode e; SqlKind kind; boolean not = false; }
{
    (
        kind = comp() e = Comparand(left, kind)
    |   <IS> e = IsTest(left)
    |   [ <NOT> { not = true; } ]
        (
            <IN> e = InList()
            { e = Nodes.in(left, not, e); }
        |   <BETWEEN> e = Between(left, not)
        |   ( <LIKE> | <IDENTIFIER> | <SYMBOL> ) { e = new CallReader(this).match(left, not); }
        )
    )
    { return e; }
}

SqlNode Comparand(SqlNode left, SqlKind kind) :
{ SqlNode e; final boolean all; }
{
    LOOKAHEAD({ at("ALL") || at("ANY", "(") || at("SOME", "(") })
    ( <ALL> { all = true; } | <IDENTIFIER> { all = false; } )
    e = Parenthesized() { return Nodes.quantified(left, kind, all, e); }
|   e = Concatenation() { return Nodes.call(Nodes.comparison(kind), left, e); }
}

SqlNode IsTest(SqlNode left) :
{ SqlNode e; SqlIdentifier all; final boolean not = accept("NOT"), quantified; }
{
    {
        if (atAny("JSON", "OF")) {
            e = getNextToken().word.equals("OF")
                ? new CallReader(this).typeTest(left) : new JsonReader(this).test(left);
            return not ? Nodes.call(SqlStdOperatorTable.NOT, e) : e;
        }
    }
    (
<#list ["NULL", "TRUE", "FALSE", "UNKNOWN"] as word>
        <${word}>
        {
            return (not ? SqlStdOperatorTable.IS_NOT_${word} : SqlStdOperatorTable.IS_${word})
                .createCall(getPos(), left);
        }
    |
</#list>
        <DISTINCT> <FROM> { quantified = atAny("ALL", "ANY", "SOME"); }
        (
            <ALL> { all = new SqlIdentifier("ALL", getPos()); } e = Parenthesized()
            { e = Nodes.function(all, null, List.of(e), all.getParserPosition().plus(getPos())); }
        |   e = Concatenation()
        )
        { return Nodes.distinct(left, not, e, quantified); }
    )
}

SqlNode Between(SqlNode left, boolean not) :
{ SqlNode low, high; final boolean symmetric = !accept("ASYMMETRIC") && accept("SYMMETRIC"); }
{
    low = Concatenation() <AND> high = Concatenation()
    {
        return Nodes.call(symmetric
            ? not ? SqlStdOperatorTable.SYMMETRIC_NOT_BETWEEN : SqlStdOperatorTable.SYMMETRIC_BETWEEN
            : not ? SqlStdOperatorTable.NOT_BETWEEN : SqlStdOperatorTable.BETWEEN,
            left, low, high);
    }
}

SqlNode InList() :
{ List<SqlNode> list; }
{
    list = ParenthesizedList()
    {
        return list.isEmpty() ? new SqlNodeList(getPos())
            : list.size() == 1 && list.get(0).isA(SqlKind.QUERY) ? list.get(0) : Nodes.list(list);
    }
}

<@leftToRight "Concatenation", [["CONCAT", "CONCAT"]], "Sum"/>
<@leftToRight "Sum", [["PLUS", "PLUS"], ["MINUS", "MINUS"]], "Product"/>
<@leftToRight "Product",
    [["STAR", "MULTIPLY"], ["SLASH", "DIVIDE"], ["PERCENT_REMAINDER", "PERCENT_REMAINDER"]], "Term"/>

SqlNode Term() :
{ SqlNode e; SqlParserPos pos; }
{
    <PLUS> { enter(); } e = Term() { leave(); return e; }
|   <MINUS> { pos = getPos(); }
    (
        LOOKAHEAD(1) <NUMBER> { return Suffixes(LiteralReader.number(token, pos)); }
    |   { enter(); } e = Term()
        { leave(); return SqlStdOperatorTable.UNARY_MINUS.createCall(pos, e); }
    )
|   e = Primary() e = Suffixes(e) { return e; }
}

SqlNode Suffixes(SqlNode e) :
{ SqlNode index; }
{
    (
        LOOKAHEAD({ atSuffix() })
        (
            <LBRACKET> index = Expression() <RBRACKET>
            { e = SqlStdOperatorTable.ITEM.createCall(getPos(), e, index); }
        |   <DOUBLE_COLON> { e = cast(e, new TypeReader(this).afterColons()); }
        |   <DOT> { e = new CallReader(this).field(e); }
        |   <IDENTIFIER> { e = new CallReader(this).suffix(e); }
        )
    )*
    { return e; }
}

SqlNode Primary() :
{ SqlNode e; SqlIdentifier name; SqlParserPos pos; List<SqlNode> list; }
{
    (
        <NUMBER> { e = LiteralReader.number(token, null); }
    |   ( <STRING> | <BINARY_STRING> ) { e = new LiteralReader(this).string(); }
    |   <PARAMETER> { e = parameter(); }
    |   <AT_SIGN> { e = variable(); }
    |   e = SpecialLiteral()
    |   name = CompoundIdentifier() { e = new CallReader(this).afterName(name); }
    |   LOOKAHEAD(1) e = Parenthesized()
    |   e = CaseExpression()
    |   ( <LEFT> | <RIGHT> )
        { e = new CallReader(this).call(new SqlIdentifier(token.image, getPos())); }
    |   <EXISTS> { pos = getPos(); } e = ParenthesizedExpression()
        { e = SqlStdOperatorTable.EXISTS.createCall(pos, e); }
    |   <ROW> { pos = getPos(); } list = ParenthesizedList()
        { e = SqlStdOperatorTable.ROW.createCall(pos.plus(getPos()), list); }
    |   e = ArrayConstructor()
    |   <LBRACE> { e = new LiteralReader(this).escape(); } <RBRACE>
    |   <UNIQUE> { e = new QueryReader(this).unique(); }
    |   LOOKAHEAD(<SELECT> | <WITH>) e = Query()
    )
    { return e; }
}

/** An expression, a query or a row. */
SqlNode Parenthesized() :
{ final SqlParserPos pos = nextPos(); List<SqlNode> list; }
{
    list = ParenthesizedList()
    {
        return list.size() == 1 ? list.get(0)
            : SqlStdOperatorTable.ROW.createCall(pos.plus(getPos()), list);
    }
}

/** Any number of expressions, or one query. */
List<SqlNode> ParenthesizedList() :
{ final List<SqlNode> list = new ArrayList<SqlNode>(); SqlNode e; }
{
    <LPAREN>
    [
        LOOKAHEAD({ !at(")") })
        (
            LOOKAHEAD({ atQuery() }) e = Query() { list.add(e); }
        |   e = Expression() e = QueryIfContinued(e) { list.add(e); }
            ( <COMMA> AddExpression(list) )*
        )
    ]
    <RPAREN> { return list; }
}

SqlNode ArrayConstructor() :
{ final Span s; final List<SqlNode> list = new ArrayList<SqlNode>(); SqlNode e; }
{
    <ARRAY> { s = span(); }
    (
        <LBRACKET> [ AddExpressions(list) ] <RBRACKET>
        { return SqlStdOperatorTable.ARRAY_VALUE_CONSTRUCTOR.createCall(s.add(getPos()).pos(), list); }
    |   e = ParenthesizedExpression()
        { return SqlStdOperatorTable.ARRAY_QUERY.createCall(s.add(getPos()).pos(), e); }
    )
}

/** Unlike Calcite's, this keeps the operand instead of copying it into each branch. */
SqlNode CaseExpression() :
{ final Span s; final CaseBuilder choice; SqlNode operand = null, otherwise = null, e; }
{
    <CASE> { s = span(); }
    [ operand = Expression() ] { choice = new CaseBuilder(operand); }
    (
        <WHEN> When(choice, operand)
        ( LOOKAHEAD({ operand != null && at(",") }) <COMMA> When(choice, operand) )*
        { expect("THEN"); } e = Expression() { choice.then(e); }
    )+
    [ <ELSE> otherwise = Expression() ]
    <END>
    {
        accept("CASE");
        return choice.build(s.add(getPos()).pos(),
            otherwise != null ? otherwise : SqlLiteral.createNull(getPos()));
    }
}

void When(CaseBuilder choice, SqlNode operand) :
{ SqlNode e; }
{
    LOOKAHEAD({ operand != null && atPartialPredicate() }) e = Predicate(operand) { choice.test(e); }
|   e = Expression() { choice.value(e); }
}
