<#--
  Inheritance from Calcite's grammar. Calcite's own hooks can only add alternatives, and dgcc must
  replace some too: its literals, types, functions, precedence and reserved words are H2's. So a
  production is taken from Calcite by name, and calls whichever productions this grammar defines.
-->
<#assign calciteGrammar><#include "/@calcite/Parser.jj" parse=false></#assign>

<#macro inherit names>
  <#list names as name>
    <#local found = calciteGrammar?matches(r"(?ms)^\w[^\n(]* " + name + r"\(.*?^\}\n(?!\{)")>
    <#if found?size != 1>
      <#stop "Calcite's grammar has no single production " + name>
    </#if>
${adapt(found[0])}
  </#list>
</#macro>

<#--
  A query may stand wherever an expression may, so there is no ExprContext to pass on. A comma
  always continues a list, so there is no need to look past it.
-->
<#function adapt production>
  <#return production
      ?replace(r"(,\s*)?(ExprContext exprContext|exprContext|ExprContext\.\w+)", "", "r")
      ?replace(r"LOOKAHEAD\(2\)(\s*<COMMA>)", "LOOKAHEAD(1)$1", "r")
      ?replace("<RECURSIVE>", "LOOKAHEAD(1) <RECURSIVE>")
      ?replace(".end(this)", ".add(getPos()).pos()")
      ?replace("this.conformance", "SqlConformanceEnum.LENIENT")>
</#function>
