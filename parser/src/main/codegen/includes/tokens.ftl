<#--
  The kinds of token, under Calcite's names; Lexer makes the tokens. Any other word is an
  IDENTIFIER, which a production recognises in its place with at(), accept() or expect().
-->
<#assign renamed = {
    "(": "LPAREN", ")": "RPAREN", "{": "LBRACE", "}": "RBRACE", "[": "LBRACKET", "]": "RBRACKET",
    ".": "DOT", ",": "COMMA", "=": "EQ", ">": "GT", "<": "LT", "<=": "LE", ">=": "GE", "<>": "NE",
    "!=": "NE2", "+": "PLUS", "-": "MINUS", "*": "STAR", "/": "SLASH", "%": "PERCENT_REMAINDER",
    "||": "CONCAT", "::": "DOUBLE_COLON", "@": "AT_SIGN", "DEFAULT": "DEFAULT_", "MINUS": "SET_MINUS"}>
<#assign reserved = [
    "ALL", "AND", "ARRAY", "AS", "BETWEEN", "CASE", "CROSS", "DISTINCT", "ELSE", "END", "EXCEPT",
    "EXISTS", "FALSE", "FROM", "FULL", "GROUP", "HAVING", "IN", "INNER", "INTERSECT", "IS", "JOIN",
    "LEFT", "LIKE", "NATURAL", "NOT", "NULL", "ON", "OR", "ORDER", "QUALIFY", "RIGHT", "ROW",
    "SELECT", "TABLE", "TRUE", "UNION", "UNIQUE", "UNKNOWN", "USING", "VALUES", "WHEN", "WHERE",
    "WINDOW", "WITH"]>
<#-- Reserved words that no production names. They need only differ from names. -->
<#assign reservedForReaders = [
    "CHECK", "CONSTRAINT", "FETCH", "FOR", "FOREIGN", "LIMIT", "OFFSET", "PRIMARY", "SET"]>
<#-- Words that inherited productions need as tokens, and that are names all the same. -->
<#assign nonReserved = [
    "BY", "CURRENT", "EXCLUDE", "FOLLOWING", "IGNORE", "NO", "NULLS", "OTHERS", "PRECEDING",
    "RECURSIVE", "RESPECT", "TIES", "UNBOUNDED", "WITHIN"]>

    /** The kind of a symbol or of a word in upper case. */
    static int kindOf(String word, int otherwise) {
        switch (word) {
<#list renamed as word, kind>
        case "${word}": return ${kind};
</#list>
<#list reserved + nonReserved as word>
        case "${word}": return ${word};
</#list>
<#list reservedForReaders as word>
        case "${word}": return SYMBOL;
</#list>
        default: return otherwise;
        }
    }

    @Override
    boolean isName(Token t) {
        return t.kind == IDENTIFIER <#list nonReserved as word>|| t.kind == ${word} </#list>;
    }
