import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.analysis.*;
import org.apache.spark.sql.catalyst.expressions.*;
import org.apache.spark.sql.catalyst.expressions.aggregate.*;
import org.apache.spark.sql.catalyst.plans.logical.*;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.catalyst.rules.RuleExecutor;
import org.apache.spark.sql.internal.SessionState;
import org.apache.spark.sql.types.*;
import scala.Option;
import scala.collection.JavaConverters;

/** Asks Spark's analyzer about calls, many at a time, because a round trip from Python costs more than an answer. */
public class Probe {
  private final SessionState state;
  private final Map<String, FunctionIdentifier> functions = new TreeMap<>();
  private final List<Rule<LogicalPlan>> typeRules = new ArrayList<>();
  private final List<DataType> types = new ArrayList<>();
  private final List<Expression> literals = new ArrayList<>();
  private Method prettySql;

  public Probe(SessionState state) throws Exception {
    this.state = state;
    for (FunctionIdentifier each : list(state.functionRegistry().listFunction())) functions.put(each.funcName(), each);
    for (RuleExecutor<LogicalPlan>.Batch batch : list(state.analyzer().batches())) {
      for (Rule<LogicalPlan> rule : list(batch.rules())) {
        boolean settlesTypes = rule.ruleName().matches(".*(TypeCoercion|TimeZone|BinaryArithmetic|RandomSeed).*");
        if (batch.name().equals("Resolution") && settlesTypes) typeRules.add(rule);
      }
    }
    for (Method each : Class.forName("org.apache.spark.sql.catalyst.util.package").getMethods()) {
      if (each.getName().equals("toPrettySQL")) prettySql = each;
    }
  }

  private static <T> List<T> list(scala.collection.Seq<T> items) {
    return JavaConverters.seqAsJavaList(items);
  }

  private static <T> scala.collection.immutable.List<T> seq(List<T> items) {
    return JavaConverters.asScalaBuffer(items).toList();
  }

  private String printed(Expression call) throws Exception {
    return (String) (prettySql.getParameterCount() == 1 ? prettySql.invoke(null, call) : prettySql.invoke(null, call, false));
  }

  private Expression build(String name, List<Expression> args) throws Exception {
    return (Expression) state.functionRegistry().lookupFunction(functions.get(name), seq(args));
  }

  private String className(String name) {
    return ((ExpressionInfo) state.functionRegistry().lookupFunction(functions.get(name)).get()).getClassName();
  }

  /** Lists the built-in functions, each with its kind. */
  public String functions() throws Exception {
    StringJoiner lines = new StringJoiner("\n");
    for (String name : functions.keySet()) {
      Class<?> made = Class.forName(className(name));
      String group = ((ExpressionInfo) state.functionRegistry().lookupFunction(functions.get(name)).get()).getGroup();
      // Where a builder stands in for the class, its group tells. The functions of a grouping are filed as aggregates.
      String kind =
          WindowFunction.class.isAssignableFrom(made) || group.equals("window_funcs") ? "window"
          : Generator.class.isAssignableFrom(made) || group.equals("generator_funcs") ? "generator"
          : AggregateFunction.class.isAssignableFrom(made) || group.equals("agg_funcs") && !Expression.class.isAssignableFrom(made) ? "aggregate"
          : "scalar";
      lines.add(name + " " + kind);
    }
    return lines.toString();
  }

  /** Adds a sample that is a column, and returns its number. */
  public int column(String json) {
    types.add(DataType.fromJson(json));
    literals.add(null);
    return types.size() - 1;
  }

  /** Adds a sample that is a literal, and returns its number. */
  public int literal(String sql) throws Exception {
    Expression value = state.sqlParser().parseExpression(sql);
    types.add(value.dataType());
    literals.add(value);
    return types.size() - 1;
  }

  private static Expression attribute(String name, DataType type, boolean nullable) {
    return new AttributeReference(name, type, nullable, Metadata.empty(), new ExprId(name.hashCode(), new java.util.UUID(0, 0)), seq(new ArrayList<String>()));
  }

  private static LogicalPlan select(Expression call, List<Expression> args) {
    List<Attribute> columns = new ArrayList<>();
    for (Expression each : args) if (each instanceof Attribute) columns.add((Attribute) each);
    List<NamedExpression> items = List.of(new UnresolvedAlias(call, Option.empty()));
    return new Project(seq(items), LocalRelation$.MODULE$.apply(seq(columns)));
  }

  /** Runs only the rules that settle types, which is some fifty times quicker than the whole analyzer. */
  private Expression quickly(Expression form, List<Expression> args) throws Exception {
    Expression call = form instanceof UnresolvedFunction
        ? build(((UnresolvedFunction) form).nameParts().last(), args)
        : form.withNewChildren(seq(args));
    LogicalPlan plan = select(call, args);
    for (int round = 0; round < 10; round++) {
      LogicalPlan before = plan;
      for (Rule<LogicalPlan> rule : typeRules) plan = rule.apply(plan);
      if (plan.fastEquals(before)) break;
    }
    Expression result = ((UnresolvedAlias) ((Project) plan).projectList().head()).child();
    if (!result.resolved()) return null;
    return result instanceof RuntimeReplaceable && !((RuntimeReplaceable) result).replacement().resolved() ? null : result;
  }

  private Expression thoroughly(Expression form, List<Expression> args) {
    LogicalPlan plan = select(args.isEmpty() ? form : form.withNewChildren(seq(args)), args);
    LogicalPlan analysed = state.analyzer().execute(plan);
    state.analyzer().checkAnalysis(analysed);
    return (Expression) analysed.output().head();
  }

  private String answer(Expression form, String[] samples, boolean isThorough) {
    int count = samples.length;
    Expression first = null;
    StringBuilder nulls = new StringBuilder();
    // No argument is nullable, then each in turn, and then all are.
    for (int turn = 0; turn <= (isThorough ? 0 : count > 1 ? count + 1 : count); turn++) {
      Expression result = null;
      try {
        List<Expression> args = new ArrayList<>();
        for (int at = 0; at < count; at++) {
          int sample = Integer.parseInt(samples[at]);
          boolean nullable = turn == at + 1 || turn > count;
          Expression literal = literals.get(sample);
          boolean isLiteral = literal != null && (!nullable || nulls.length() > at + 1 && nulls.charAt(at + 1) == 'x');
          args.add(isLiteral ? literal : attribute("$" + at, types.get(sample), nullable));
        }
        result = isThorough ? thoroughly(form, args) : quickly(form, args);
        // Either of these can raise.
        if (result != null && result.dataType() != null) result.nullable();
      } catch (Exception | AssertionError refusal) {
        String message = String.valueOf(refusal.getMessage());
        if (turn == 0) return message.contains("WRONG_NUM_ARGS") || message.contains("number of arguments") ? "arity" : "raises";
        result = null;
      }
      if (turn == 0 && (first = result) == null) return "raises";
      // An `x` is for a place that takes only a literal, and a `t` for a type that changes.
      nulls.append(result == null ? 'x' : !result.dataType().equals(first.dataType()) ? 't' : result.nullable() ? '1' : '0');
    }
    try {
      return first.dataType().json() + "\t" + nulls + "\t" + (isThorough ? ((Attribute) first).name() : printed(first));
    } catch (Exception unprintable) {
      return "raises";
    }
  }

  /** `calls` has a line of sample numbers for each call, which take the place of the operands in the text `form`. */
  public String ask(String form, String calls, boolean isThorough) throws Exception {
    Expression parsed = state.sqlParser().parseExpression(form);
    StringJoiner lines = new StringJoiner("\n");
    for (String line : calls.split("\n", -1)) {
      lines.add(answer(parsed, line.isEmpty() ? new String[0] : line.split(" "), isThorough).replace("\n", " "));
    }
    return lines.toString();
  }

  private static Expression expressionOf(Object column) throws Exception {
    try {
      return (Expression) column.getClass().getMethod("expr").invoke(column);
    } catch (NoSuchMethodException fromSpark4) {
      Method node = column.getClass().getMethod("node");
      Class<?> converter = Class.forName("org.apache.spark.sql.classic.ColumnNodeToExpressionConverter$");
      Object shared = converter.getField("MODULE$").get(null);
      return (Expression) converter.getMethod("apply", node.getReturnType()).invoke(shared, node.invoke(column));
    }
  }

  /** Some builders look at the types of their arguments. */
  private static Expression withTypes(Expression node) {
    if (node instanceof UnresolvedAttribute) return attribute(((UnresolvedAttribute) node).name(), DataTypes.StringType, true);
    List<Expression> children = new ArrayList<>();
    for (Expression each : list(node.children())) children.add(withTypes(each));
    return children.isEmpty() ? node : node.withNewChildren(seq(children));
  }

  private static void addArguments(Object part, List<Expression> args) {
    if (part instanceof Expression) args.add((Expression) part);
    else if (part instanceof Number || part instanceof Boolean) args.add(Literal$.MODULE$.apply(part));
    else if (part instanceof Option && ((Option<?>) part).isDefined()) addArguments(((Option<?>) part).get(), args);
    else if (part instanceof scala.collection.Seq) for (Object each : list((scala.collection.Seq<?>) part)) addArguments(each, args);
  }

  private static String line(String name, boolean isDistinct, boolean printsAlike, List<Expression> args) {
    StringJoiner parts = new StringJoiner("\t").add(name).add("" + isDistinct).add("" + printsAlike);
    for (Expression each : args) {
      parts.add(each instanceof Attribute ? "column " + ((Attribute) each).name()
          : each instanceof Literal ? each.dataType().typeName() + " " + ((Literal) each).value() : "other ");
    }
    return parts.toString();
  }

  /** Lists the calls in SQL that build what a Column holds. Before Spark 4, most Columns hold no name of a function. */
  public String callsFor(Object column, String likelyName) throws Exception {
    Expression node = expressionOf(column);
    if (node instanceof UnresolvedFunction) {
      UnresolvedFunction call = (UnresolvedFunction) node;
      return line(call.nameParts().last().toLowerCase(), call.isDistinct(), true, list(call.children()));
    }
    boolean isDistinct = node instanceof AggregateExpression && ((AggregateExpression) node).isDistinct();
    if (node instanceof AggregateExpression) node = ((AggregateExpression) node).aggregateFunction();
    List<Expression> args = new ArrayList<>();
    for (int at = 0; at < node.productArity(); at++) addArguments(node.productElement(at), args);
    StringJoiner lines = new StringJoiner("\n");
    for (String name : functions.keySet()) {
      if (!name.equals(likelyName) && !className(name).equals(node.getClass().getName())) continue;
      for (int count = 0; count <= args.size(); count++) {
        List<Expression> given = args.subList(0, count);
        for (boolean isTyped : new boolean[] {false, true}) {
          try {
            List<Expression> tried = new ArrayList<>();
            for (Expression each : given) tried.add(isTyped ? withTypes(each) : each);
            Expression built = build(name, tried);
            Expression wanted = isTyped ? withTypes(node) : node;
            if (!built.equals(wanted)) continue;
            lines.add(line(name, isDistinct, printed(withTypes(built)).equals(printed(withTypes(wanted))), given));
            break;
          } catch (Exception | AssertionError notThisOne) {
            continue;
          }
        }
      }
    }
    return lines.toString();
  }
}
