package io.dgcc.planner.query.calcite;

import com.google.common.collect.ImmutableList;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.RelHintsPropagator;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.metadata.JaninoRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.metadata.RelMetadataQueryBase;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rel.type.RelDataTypeFieldImpl;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rel.type.RelRecordType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSpecialOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeFactoryImpl;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.tools.RelBuilder;

/**
 * Builds the relational expressions of one block, and fires Calcite's rules on them. One thread
 * owns it.
 *
 * <p>Every field may be null, so that a join keeps its row type when a rule makes it inner. The
 * rules are fired from the root down, each once for a node: Calcite's own planners would digest the
 * whole tree again after each change.
 */
public final class Algebra {
  private static final RelDataTypeFactory TYPES = new SqlTypeFactoryImpl(RelDataTypeSystem.DEFAULT);
  private static final RexBuilder EXPRESSIONS = new RexBuilder(TYPES);
  private static final RelDataType BOOLEAN = type(DataType.BOOLEAN);
  private static final HepProgram NO_RULES = HepProgram.builder().build();
  private static final RelBuilder.Config AS_WRITTEN = RelBuilder.Config.DEFAULT.withSimplify(false);

  /** A condition that Calcite cannot see into. Its first operand is its number. */
  private static final SqlOperator TEST = new SqlSpecialOperator("TEST", SqlKind.OTHER_FUNCTION);

  /** The same, of one field, and true as well of any field that equals it. */
  private static final SqlOperator BOUND = new SqlSpecialOperator("BOUND", SqlKind.OTHER_FUNCTION);

  final RelOptCluster cluster;
  private int fieldCount;

  /** Starts a block whose conditions are to be moved. */
  public Algebra() {
    this(new Metadata());
  }

  Algebra(RelMetadataQuery metadata) {
    // A cluster leaves a thread-local set, which would keep this class loader after a redeploy, and
    // replace that of an application that is itself inside Calcite.
    JaninoRelMetadataProvider before = RelMetadataQueryBase.THREAD_PROVIDERS.get();
    try {
      cluster = RelOptCluster.create(new HepPlanner(NO_RULES), EXPRESSIONS);
    } finally {
      if (before == null) {
        RelMetadataQueryBase.THREAD_PROVIDERS.remove();
      } else {
        RelMetadataQueryBase.THREAD_PROVIDERS.set(before);
      }
    }
    cluster.setMetadataQuerySupplier(() -> metadata);
  }

  private static RelDataType type(DataType type) {
    SqlTypeName name =
        switch (type.kind()) {
          case BOOLEAN, TINYINT, SMALLINT, INTEGER, BIGINT, REAL, DOUBLE, DATE, TIME, TIMESTAMP ->
              SqlTypeName.valueOf(type.kind().name());
          case DECIMAL, DECFLOAT -> SqlTypeName.DECIMAL;
          case CHAR -> SqlTypeName.CHAR;
          case VARCHAR, VARCHAR_IGNORECASE, CLOB, ENUM -> SqlTypeName.VARCHAR;
          case BINARY -> SqlTypeName.BINARY;
          case VARBINARY, BLOB -> SqlTypeName.VARBINARY;
          default -> SqlTypeName.ANY;
        };
    return TYPES.createTypeWithNullability(TYPES.createSqlType(name), true);
  }

  /** A table or a query, as far as conditions read it. */
  public RelNode source(List<DataType> columns) {
    List<RelDataTypeField> fields = new ArrayList<>();
    for (DataType column : columns) {
      fields.add(new RelDataTypeFieldImpl("C" + fieldCount++, fields.size(), type(column)));
    }
    return new Source(cluster, new RelRecordType(fields));
  }

  private static final class Source extends AbstractRelNode {
    Source(RelOptCluster cluster, RelDataType fields) {
      super(cluster, cluster.traitSet());
      this.rowType = fields;
    }
  }

  public static RelNode join(RelNode left, JoinRelType type, RelNode right, List<RexNode> on) {
    return LogicalJoin.create(left, right, List.of(), all(on), Set.of(), type);
  }

  public static RelNode filter(RelNode input, List<RexNode> conditions) {
    return conditions.isEmpty() ? input : LogicalFilter.create(input, all(conditions));
  }

  static RexNode all(List<RexNode> conditions) {
    return RexUtil.composeConjunction(EXPRESSIONS, conditions);
  }

  public static RexNode field(int place, DataType type) {
    return new RexInputRef(place, type(type));
  }

  public static RexNode equal(RexNode left, RexNode right) {
    return call(SqlStdOperatorTable.EQUALS, List.of(left, right));
  }

  public static RexNode notNull(RexNode field) {
    return EXPRESSIONS.makeCall(SqlStdOperatorTable.IS_NOT_NULL, field);
  }

  /** The condition of this number, which reads these fields. */
  public static RexNode test(int number, List<RexNode> fields) {
    return numbered(TEST, number, fields);
  }

  /** A condition that compares one field with values that no row changes. */
  public static RexNode bound(int number, RexNode field) {
    return numbered(BOUND, number, List.of(field));
  }

  private static RexNode numbered(SqlOperator operator, int number, List<RexNode> fields) {
    RexNode name = EXPRESSIONS.makeDynamicParam(BOOLEAN, number);
    return call(operator, ImmutableList.<RexNode>builder().add(name).addAll(fields).build());
  }

  static RexNode call(SqlOperator operator, List<RexNode> operands) {
    return EXPRESSIONS.makeCall(BOOLEAN, operator, operands);
  }

  public static boolean isBound(RexNode condition) {
    return condition instanceof RexCall call && call.getOperator().equals(BOUND);
  }

  /** The number of a {@link #test} or a {@link #bound}. */
  public static int numberOf(RexCall condition) {
    return ((RexDynamicParam) condition.getOperands().get(0)).getIndex();
  }

  /** What a rule offers in place of the nodes that it matches. */
  static List<RelNode> fire(RelOptRule rule, RelNode... matched) {
    RelOptCluster cluster = matched[0].getCluster();
    List<RelNode> offered = new ArrayList<>();
    rule.onMatch(
        new RelOptRuleCall(cluster.getPlanner(), rule.getOperand(), matched, Map.of()) {
          @Override
          public void transformTo(
              RelNode rel, Map<RelNode, RelNode> equivalents, RelHintsPropagator hints) {
            offered.add(rel);
          }

          @Override
          public RelBuilder builder() {
            return new RelBuilder(Contexts.of(AS_WRITTEN), cluster, null) {};
          }
        });
    return offered;
  }
}
