package io.dgcc.planner.system;

import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.ConstantSpec;
import io.dgcc.storage.schema.DomainSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.Literals;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The listings of domains, constants and synonyms. */
final class DomainListings {
  private DomainListings() {}

  static List<Listing> all() {
    return List.of(
        new Listing(
            "DOMAINS",
            "DOMAIN_*"
                + Facts.TYPE
                + "DOMAIN_DEFAULT"
                + Facts.IDENTIFIER
                + Facts.DECLARED
                + Facts.GEOMETRY
                + "DOMAIN_ON_UPDATE PARENT_DOMAIN_* REMARKS",
            selection ->
                DomainScript.inOrder(selection.catalog()).stream().map(DomainListings::domain)),
        new Listing(
            "DOMAIN_CONSTRAINTS",
            "CONSTRAINT_* DOMAIN_* IS_DEFERRABLE INITIALLY_DEFERRED REMARKS",
            DomainListings::checks),
        new Listing(
            "CONSTANTS",
            "CONSTANT_* VALUE_DEFINITION"
                + Facts.TYPE
                + Facts.IDENTIFIER
                + Facts.DECLARED
                + Facts.GEOMETRY
                + "REMARKS",
            selection ->
                selection.catalog().constants().values().stream().map(DomainListings::constant)),
        new Listing(
            "SYNONYMS",
            "SYNONYM_* SYNONYM_FOR SYNONYM_FOR_SCHEMA TYPE_NAME STATUS REMARKS",
            selection ->
                new TreeMap<>(selection.catalog().synonyms())
                    .entrySet().stream().map(entry -> synonym(entry.getKey(), entry.getValue()))));
  }

  private static Facts domain(DomainSpec domain) {
    Column value = domain.value();
    Facts facts =
        new Facts()
            .name("DOMAIN", domain.name())
            .type(domain.type())
            .set("DOMAIN_DEFAULT", value.defaultSql())
            .set("DTD_IDENTIFIER", "TYPE")
            .set("DOMAIN_ON_UPDATE", value.onUpdateSql())
            .set("REMARKS", value.comment());
    return value.domain() == null ? facts : facts.name("PARENT_DOMAIN", value.domain().name());
  }

  static Stream<Facts> checks(Selection selection) {
    return DomainScript.inOrder(selection.catalog()).stream()
        .flatMap(
            domain ->
                domain.checks().stream()
                    .map(
                        check ->
                            new Facts()
                                .name("CONSTRAINT", domain.name().schema(), check.name())
                                .name("DOMAIN", domain.name())
                                .yesOrNo("IS_DEFERRABLE", false)
                                .yesOrNo("INITIALLY_DEFERRED", false)
                                .set("CHECK_CLAUSE", check.sql())
                                .set("REMARKS", check.comment())));
  }

  private static Facts constant(ConstantSpec constant) {
    return new Facts()
        .name("CONSTANT", constant.name())
        .set("VALUE_DEFINITION", Literals.toSql(constant.value(), constant.type()))
        .type(constant.type())
        .set("DTD_IDENTIFIER", "TYPE")
        .set("REMARKS", constant.comment());
  }

  private static Facts synonym(QualifiedName name, QualifiedName target) {
    return new Facts()
        .name("SYNONYM", name)
        .set("SYNONYM_FOR", target.name())
        .set("SYNONYM_FOR_SCHEMA", target.schema())
        .set("TYPE_NAME", "SYNONYM")
        .set("STATUS", "VALID");
  }
}
