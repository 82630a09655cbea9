package io.dgcc.planner.query.algebra;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.metadata.JaninoRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQueryBase;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.type.SqlTypeCoercionRule;
import org.apache.calcite.sql.type.SqlTypeFactoryImpl;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql.validate.SqlNameMatchers;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.sql2rel.SqlRexContext;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Calcite's validator and converter, set up to rewrite, coerce and simplify nothing. */
final class Calcite {
  private static final RelDataTypeFactory TYPES = new SqlTypeFactoryImpl(RelDataTypeSystem.DEFAULT);
  static final RelDataType ANY = nullable(SqlTypeName.ANY);
  static final RelDataType BOOLEAN = nullable(SqlTypeName.BOOLEAN);

  private static final RexBuilder EXPRESSIONS = new RexBuilder(TYPES);

  private static final SqlValidator.Config VALIDATION =
      SqlValidator.Config.DEFAULT.withCallRewrite(false).withTypeCoercionEnabled(false);

  private static final SqlToRelConverter.Config CONVERSION =
      SqlToRelConverter.config()
          .withExpand(false)
          .withDecorrelationEnabled(false)
          .withTrimUnusedFields(false)
          .withAddJsonTypeOperatorEnabled(false)
          .withRelBuilderConfigTransform(
              config ->
                  config
                      .withSimplify(false)
                      .withBloat(-1)
                      .withPushJoinCondition(false)
                      .withPruneInputOfAggregate(false));

  private static final HepProgram NO_RULES = HepProgram.builder().build();

  private Calcite() {}

  private static RelDataType nullable(SqlTypeName name) {
    return TYPES.createTypeWithNullability(TYPES.createSqlType(name), true);
  }

  /**
   * Calcite leaves two thread-locals set. On the caller's thread they would keep this class loader
   * after a redeploy, and replace those of an application that is itself inside Calcite.
   */
  static RelNode convert(SqlSelect select, Map<String, Opaque.SourceTable> tables) {
    JaninoRelMetadataProvider metadata = RelMetadataQueryBase.THREAD_PROVIDERS.get();
    SqlTypeCoercionRule coercion = SqlTypeCoercionRule.THREAD_PROVIDERS.get();
    try {
      return validateAndConvert(select, tables);
    } finally {
      restore(RelMetadataQueryBase.THREAD_PROVIDERS, metadata);
      restore(
          SqlTypeCoercionRule.THREAD_PROVIDERS,
          SqlTypeCoercionRule.instance().equals(coercion) ? null : coercion);
    }
  }

  private static <T> void restore(ThreadLocal<T> local, @Nullable T value) {
    if (value == null) {
      local.remove();
    } else {
      local.set(value);
    }
  }

  private static RelNode validateAndConvert(
      SqlSelect select, Map<String, Opaque.SourceTable> tables) {
    CalciteSchema schema = CalciteSchema.createRootSchema(false, false);
    tables.forEach(schema::add);
    CalciteCatalogReader catalog =
        new CalciteCatalogReader(
            schema,
            SqlNameMatchers.withCaseSensitive(true),
            List.of(List.of()),
            TYPES,
            CalciteConnectionConfig.DEFAULT) {};
    SqlValidator validator =
        SqlValidatorUtil.newValidator(SqlOperatorTables.of(), catalog, TYPES, VALIDATION);
    SqlNode valid;
    try {
      valid = validator.validate(select);
    } catch (CalciteContextException refusal) {
      // Names are bound and types are opaque, which leaves only the places of aggregates to refuse.
      throw Term.Aggregated.misplaced().at(refusal.getPosLine(), refusal.getPosColumn());
    }
    RelOptCluster cluster = RelOptCluster.create(new HepPlanner(NO_RULES), EXPRESSIONS);
    cluster.setMetadataQuerySupplier(Metadata::none);
    return new Converter(validator, catalog, cluster).convertQuery(valid, false, true).rel;
  }

  private static RexNode convertCall(SqlRexContext context, SqlCall call) {
    if (call.getKind() == SqlKind.AS) {
      return context.convertExpression(call.operand(0));
    }
    List<RexNode> operands = new ArrayList<>();
    for (SqlNode operand : call.getOperandList()) {
      operands.add(context.convertExpression(operand));
    }
    return EXPRESSIONS.makeCall(call.getOperator(), operands);
  }

  private static final class Converter extends SqlToRelConverter {
    Converter(SqlValidator validator, CalciteCatalogReader catalog, RelOptCluster cluster) {
      super(
          (type, sql, path, view) -> {
            throw new IllegalStateException("Views are expanded before Calcite sees them");
          },
          validator,
          catalog,
          cluster,
          call -> Calcite::convertCall,
          CONVERSION);
    }

    /** The default asks for metadata, whose handlers are compiled when they are first used. */
    @Override
    protected RelNode createAggregate(
        Blackboard input,
        ImmutableBitSet keys,
        ImmutableList<ImmutableBitSet> sets,
        List<org.apache.calcite.rel.core.AggregateCall> calls) {
      return LogicalAggregate.create(requireNonNull(input.root), List.of(), keys, sets, calls);
    }
  }
}
