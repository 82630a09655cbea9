<#--
  Queries. No production looks ahead by more than a few tokens: what is in parentheses is read
  first, and QueryAfter goes on from it if it turns out to be the start of a longer query.
-->
<@inherit names=["AllOrDistinct", "BinaryQueryOperator", "WithList", "AddWithItem",
    "Natural", "Where", "Having", "Qualify", "Window", "AddWindowSpec",
    "WindowRange", "WindowExclusion", "OrderBy", "OrderItemList"]/>

SqlNode Query() :
{ SqlNodeList with = null; SqlNode e; }
{
    { enterQuery(); }
    [ with = WithList() ]
    e = QueryTerm()
    e = QueryAfter(with, e)
    { leaveQuery(); return e; }
}

/** The set operations, order and limits after a query's first term. */
SqlNode QueryAfter(SqlNodeList with, SqlNode first) :
{
    final QueryBuilder query = new QueryBuilder(with, first);
    SqlOperator operator;
    SqlNode e;
    SqlNodeList order;
}
{
    ( LOOKAHEAD(1) operator = BinaryQueryOperator() e = QueryTerm() { query.combine(operator, e); } )*
    [ LOOKAHEAD(1) order = OrderBy(true) { query.orderBy(order); } ]
    { return new QueryReader(this).locked(query.build(RowLimits.ofQuery(this))); }
}

SqlNode QueryTerm() :
{ SqlNode e; Span s; }
{
    (
        e = SqlSelect()
    |   e = TableConstructor()
    |   e = ParenthesizedExpression()
    |   <TABLE> { s = span(); }
        (
            LOOKAHEAD({ at("(") }) { e = new QueryReader(this).typedTable(); }
        |   e = CompoundIdentifier() { e = narrowed((SqlIdentifier) e); }
        )
        { e = Nodes.selectAll(e, s.end(e)); }
    )
    { return e; }
}

SqlNode ParenthesizedExpression() :
{ SqlNode e; }
{
    <LPAREN> e = Query() <RPAREN> { return e; }
}

/** TOP is left in the node's fetch, from where QueryBuilder takes it. DISTINCT ON is its hints. */
SqlNode SqlSelect() :
{
    final Span s;
    final List<SqlNode> keywords = new ArrayList<SqlNode>();
    final List<SqlNode> items = new ArrayList<SqlNode>();
    SqlNode top, keyword, from = null, where = null, having = null, qualify = null;
    SqlNodeList groupBy = null, windows = null, on = null;
}
{
    <SELECT> { s = span(); top = RowLimits.topOfQuery(this); }
    [ keyword = AllOrDistinct() { keywords.add(keyword); } ]
    [
        LOOKAHEAD({ getToken(0).kind == DISTINCT && at("ON") })
        <ON> <LPAREN> on = ExpressionCommaList(span()) <RPAREN> { keywords.clear(); }
    ]
    { top = top != null ? top : RowLimits.topOfQuery(this); }
    [
        LOOKAHEAD({ !new QueryReader(this).atNoColumns() })
        AddSelectItem(items) ( LOOKAHEAD(1) <COMMA> AddSelectItem(items) )*
    ]
    { acceptInto(); }
    [ LOOKAHEAD(1) <FROM> from = FromClause() ]
    [ LOOKAHEAD(1) where = Where() ]
    [ LOOKAHEAD(1) groupBy = GroupBy() ]
    [ LOOKAHEAD(1) having = Having() ]
    [ LOOKAHEAD(1) windows = Window() ]
    [ LOOKAHEAD(1) qualify = Qualify() ]
    {
        return new SqlSelect(s.add(getPos()).pos(), new SqlNodeList(keywords, s.pos()), 
            items.isEmpty() ? new SqlNodeList(s.pos()) : Nodes.list(items),
            from, where, groupBy, having, windows, qualify, null, null, top, on);
    }
}

void AddSelectItem(List<SqlNode> items) :
{ SqlNode e; }
{
    ( <STAR> { e = SqlIdentifier.star(getPos()); } | e = Expression() )
    {
        items.add(Nodes.isStar(e)
            ? new QueryReader(this).star((SqlIdentifier) e) : Nodes.as(e, alias(), null));
    }
}

/** GROUP BY () is one empty list. */
SqlNodeList GroupBy() :
{ final Span s; final List<SqlNode> list = new ArrayList<SqlNode>(); }
{
    <GROUP> { s = span(); } <BY>
    AddGroupingElement(list) ( LOOKAHEAD(1) <COMMA> AddGroupingElement(list) )*
    { return new SqlNodeList(list, s.add(getPos()).pos()); }
}

void AddGroupingElement(List<SqlNode> list) :
{}
{
    LOOKAHEAD(2) <LPAREN> <RPAREN> { list.add(new SqlNodeList(getPos())); }
|   {
        refuse("ROLLUP", "ROLLUP", "(");
        refuse("CUBE", "CUBE", "(");
        refuse("GROUPING SETS", "GROUPING", "SETS");
    }
    AddExpression(list)
}

void AddOrderItem(List<SqlNode> list) :
{ SqlNode e; }
{
    e = Expression()
    {
        if (!accept("ASC") && accept("DESC")) {
            e = Operators.DESC.createCall(getPos(), e);
        }
        if (accept("NULLS", "FIRST")) {
            e = SqlStdOperatorTable.NULLS_FIRST.createCall(getPos(), e);
        } else if (accept("NULLS", "LAST")) {
            e = SqlStdOperatorTable.NULLS_LAST.createCall(getPos(), e);
        }
        list.add(e);
    }
}

SqlNode TableConstructor() :
{ final Span s; final List<SqlNode> rows = new ArrayList<SqlNode>(); }
{
    <VALUES> { s = span(); }
    AddRowConstructor(rows) ( LOOKAHEAD(1) <COMMA> AddRowConstructor(rows) )*
    { return SqlStdOperatorTable.VALUES.createCall(s.add(getPos()).pos(), rows); }
}

void AddRowConstructor(List<SqlNode> rows) :
{ SqlNode e; }
{
    e = Expression()
    { rows.add(e.getKind() == SqlKind.ROW ? e : Nodes.call(SqlStdOperatorTable.ROW, e)); }
}

SqlNode FromClause() :
{ SqlNode e, first, chain; SqlLiteral comma; }
{
    first = TableRef1() e = JoinChain(first)
    (
        LOOKAHEAD(1) <COMMA> { comma = JoinType.COMMA.symbol(getPos()); }
        first = TableRef1() chain = JoinChain(first) { e = Joins.comma(e, comma, first, chain); }
    )*
    { return e; }
}

SqlNode JoinChain(SqlNode e) :
{}
{
    ( LOOKAHEAD(1) e = JoinTable(e) )* { return e; }
}

SqlNode JoinTable(SqlNode left) :
{ final SqlLiteral natural, type; final boolean inPlace; SqlNode right; }
{
    natural = Natural() type = JoinType() { inPlace = accept("IN", "PLACE"); } right = TableRef1()
    {
        if (natural.booleanValue() || type.getValue() == JoinType.CROSS) {
            return Joins.placed(Joins.of(left, natural, type, right, JoinConditionType.NONE, null), inPlace);
        }
    }
    right = JoinCondition(left, natural, type, right) { return Joins.placed(right, inPlace); }
}

/** As in the standard, "a JOIN b JOIN c ON x ON y" joins b and c first. */
SqlNode JoinCondition(SqlNode left, SqlLiteral natural, SqlLiteral type, SqlNode first) :
{ SqlNode right, e; }
{
    { enter(); } right = JoinChain(first) { leave(); }
    (
        LOOKAHEAD(1) <ON> e = Expression()
        { return Joins.of(left, natural, type, right, JoinConditionType.ON, e); }
    |   LOOKAHEAD(1) <USING> e = ParenthesizedSimpleIdentifierList()
        { return Joins.of(left, natural, type, right, JoinConditionType.USING, e); }
    |   { return Joins.withoutCondition(left, type, first, right); }
    )
}

SqlLiteral JoinType() :
{ final JoinType type; }
{
    (
        <LEFT> { type = JoinType.LEFT; accept("OUTER"); }
    |   <RIGHT> { type = JoinType.RIGHT; accept("OUTER"); }
    |   <FULL> { type = JoinType.FULL; accept("OUTER"); }
    |   <CROSS> { type = JoinType.CROSS; }
    |   [ <INNER> ] { type = JoinType.INNER; }
    )
    <JOIN> { return type.symbol(getPos()); }
}

/** One item of FROM, with its alias. */
SqlNode TableRef1() :
{
    SqlNode e;
    SqlIdentifier name;
    SqlNodeList columns = null;
    final boolean lateral = new QueryReader(this).atLateral() && accept("LATERAL");
}
{
    { enter(); }
    (
        name = CompoundIdentifier() { e = new QueryReader(this).table(name); }
    |   <LPAREN>
        ( LOOKAHEAD({ atQuery() }) e = Query() | e = FromClause() e = QueryIfContinued(e) )
        <RPAREN>
    |   <LBRACE> { expect("OJ"); } e = FromClause() <RBRACE>
    |   e = TableConstructor()
    |   <TABLE> { e = new QueryReader(this).typedTable(); }
    )
    { e = lateral ? Nodes.call(SqlStdOperatorTable.LATERAL, e) : e; name = alias(); }
    [ LOOKAHEAD({ name != null && at("(") }) columns = ParenthesizedSimpleIdentifierList() ]
    { skipIndexHint(); leave(); return Nodes.as(e, name, columns); }
}

JAVACODE SqlNode QueryIfContinued(SqlNode e) {
    return e.isA(SqlKind.QUERY) && !at(")") && !at(",") ? QueryAfter(null, e) : e;
}

SqlWindow WindowSpecification() :
{
    final Span s;
    SqlIdentifier base = null;
    SqlNodeList partition = SqlNodeList.EMPTY, order = SqlNodeList.EMPTY;
    SqlNode lower = null, upper = null;
    boolean rows = false, groups = false;
    SqlLiteral exclude = SqlWindow.createExcludeNoOthers(SqlParserPos.ZERO);
}
{
    <LPAREN> { s = span(); }
    [
        LOOKAHEAD({ isName(getToken(1)) && !atAny("PARTITION", "ROWS", "RANGE", "GROUPS") })
        base = SimpleIdentifier()
    ]
    [ LOOKAHEAD({ at("PARTITION") }) <IDENTIFIER> <BY> partition = ExpressionCommaList(span()) ]
    [ order = OrderBy(true) ]
    [
        LOOKAHEAD({ atAny("ROWS", "RANGE", "GROUPS") })
        { rows = at("ROWS"); groups = at("GROUPS"); } <IDENTIFIER>
        ( <BETWEEN> lower = WindowRange() <AND> upper = WindowRange() | lower = WindowRange() )
        exclude = WindowExclusion()
    ]
    <RPAREN>
    {
        final SqlWindow window = new SqlWindow(s.add(getPos()).pos(), null, base, partition, order,
            SqlLiteral.createBoolean(rows, getPos()), lower, upper, null, exclude);
        return groups ? new io.dgcc.parser.ast.GroupsWindow(window) : window;
    }
}
