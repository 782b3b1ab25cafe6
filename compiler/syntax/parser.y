// The grammar. It accepts any item in any block; analysis says what belongs where, in better words.
// Keywords are told from names by feed.c, which also ends each statement with a newline.
%require "3.7"
%define api.pure full
%define api.push-pull push
%define api.token.raw
%define api.token.prefix {T_}
%define api.value.type union
%define api.location.type {Span}
%define parse.error custom
%define parse.lac full
%locations
%parse-param {Reader *reader}
%expect 0

%code requires {
#include "syntax/reader.h"
}

%code {
#include "support/limits.h"
#include "syntax/build.h"

// Each link of a chain of 'else if' waits on the stack as five symbols.
#define YYMAXDEPTH ((YYPTRDIFF_T)6 * DEEPEST_EXPRESSION)

// The parser lives in the arena, so that none of it is left behind if memory runs out. It starts small, since
// the shell parses many single lines.
#define YYMALLOC allocate
#define YYFREE(memory) ((void)(memory))
#define YYINITDEPTH 16

#define YYLLOC_DEFAULT(span, parts, count) \
    ((span) = (count) > 0 ? span_join(YYRHSLOC(parts, 1), YYRHSLOC(parts, count)) : YYRHSLOC(parts, 0))
#define OPERATOR(symbol, span, left, right) operator_expression(reader, symbol, span, left, right)

static void yyerror(const Span *span, Reader *reader, const char *message);
}

%token END_OF_FILE 0 "the end of the file"
%token NEWLINE "the end of the line" SPACE "a space" INVALID "a stray character"
%token EQUATE "a constraint" // feed.c puts it before each line under that heading
%token <Name> NAME "a name"
%token <AstNumber> NUMBER "a number"
%token <const char *> STRING "a quoted text"
%token PLUS "'+'" MINUS "'-'" TIMES "'*'" DIVIDE "'/'" POWER "'^'"
%token EQUAL "'=='" UNEQUAL "'!='" LESS "'<'" AT_MOST "'<='" GREATER "'>'" AT_LEAST "'>='"
%token IS "'='" BECOMES "':='" GIVES "'=>'" ARROW "'->'" COMMA "','" RANGE "'..'"
%token PRIME "a prime (')" COLON "':'" DOT "'.'"
%token OPEN_ROUND "'('" OPEN_SQUARE "'['" OPEN_CURLY "'{'" CLOSE_ROUND "')'" CLOSE_SQUARE "']'" CLOSE_CURLY "'}'"

// A keyword is named by its spelling in quotes. These are the reserved words, which words.c lists too.
%token AND "'and'" CASE "'case'" ELSE "'else'" ELSEIF "'elseif'" END "'end'" FALSE "'false'" FOR "'for'"
%token IF "'if'" NOT "'not'" OR "'or'" THEN "'then'" TRUE "'true'"

// Keywords only where the grammar can take them.
%token ACQUIRE "'acquire'" AFTER "'after'" AS "'as'" AT "'at'" BY "'by'" CANCEL "'cancel'" COMPARE "'compare'"
%token COMPONENT "'component'" CONSTANT "'constant'" CONTINUOUS "'continuous'" COUPLED "'coupled'"
%token CONSTRAINT "'constraint'" SETTLE "'settle'" UNKNOWN "'unknown'"
%token COUPLING "'coupling'" CROSSES "'crosses'" DERIVATIVE "'derivative'" DISCRETE "'discrete'" DO "'do'"
%token EVENT "'event'" EVENTS "'events'" EVERY "'every'" EXIT "'exit'" EXPECT "'expect'"
%token EXPERIMENT "'experiment'" FALLS "'falls'" FIT "'fit'" FRAME "'frame'" FROM "'from'"
%token FUNCTION "'function'" HOLD "'hold'" IMPORT "'import'" IN "'in'" INITIAL "'initial'" INPUT "'input'"
%token INTERRUPT "'interrupt'" LET "'let'" LIMIT "'limit'" LOOP "'loop'" MEASURE "'measure'"
%token MEMORYLESS "'memoryless'" METHOD "'method'" MODEL "'model'" MOST "'most'" MULTIMODEL "'multimodel'"
%token NEXT "'next'" OBSERVE "'observe'" OF "'of'" ON "'on'" OTHERWISE "'otherwise'" OUTPUT "'output'"
%token PARAMETER "'parameter'" PARAMETERS "'parameters'" PORT "'port'" PREEMPT "'preempt'"
%token PRIORITY "'priority'" PROCESS "'process'" PUT "'put'" QUEUE "'queue'" RECORD "'record'"
%token REFINES "'refines'" RELEASE "'release'" REPLICATE "'replicate'" RESOURCE "'resource'" RISES "'rises'"
%token RUN "'run'" SCHEDULE "'schedule'" SEED "'seed'" SEND "'send'" SENSITIVITY "'sensitivity'" SET "'set'"
%token START "'start'" STATE "'state'" STEP "'step'" STEPWISE "'stepwise'" STOP "'stop'"
%token SUBMODEL "'submodel'" SWEEP "'sweep'" SWITCH "'switch'" TABLE "'table'" TALLY "'tally'" THE "'the'"
%token TO "'to'" TOLERANCE "'tolerance'" TRANSITION "'transition'" TYPE "'type'" UNITS "'units'"
%token UNTIL "'until'" UPDATE "'update'" USE "'use'" WAIT "'wait'" WARMUP "'warmup'" WHEN "'when'"
%token WHENEVER "'whenever'" WHILE "'while'" WITH "'with'" WITHIN "'within'"

%precedence ELSE
%left OR
%left AND
%precedence NOT
%nonassoc EQUAL UNEQUAL LESS AT_MOST GREATER AT_LEAST
%left PLUS MINUS
%left TIMES DIVIDE
%precedence NEGATION
%right POWER

%type <AstItems> file_items file_item items item shared_item sweeps fits
%type <AstItem *> block block_head single_item experiment_statement rule rule_head routine_head sweep fit
%type <AstStatements> statements else_part
%type <AstStatement *> statement
%type <AstExpression *> expression reference entry generator condition_then condition_do
%type <AstExpression *> value_part every_part from_part to_part until_part after_part priority_part
%type <AstExpression *> units_part within_part step_part
%type <AstExpressions> expressions entries arguments
%type <AstRanges> ranges ranges_do
%type <AstRange> range
%type <AstRows> rows
%type <AstRow> row
%type <AstBindings> bindings parameters
%type <AstBinding> binding
%type <AstTiming> periodic timing
%type <AstRule> trigger
%type <AstLaunch> launch
%type <AstRequest> request
%type <AstItemKind> binding_word
%type <AstStatementKind> launch_word
%type <ModelKind> model_kind
%type <Names> names
%type <Name> type_part label_part refines_part key_part
%type <bool> model_word stepwise_part events_part preempt_part
%type <size_t> open_items open_statements

%%

file: file_items { reader->items = $1; };

file_items:
  %empty                        { $$ = (AstItems){0}; }
| file_items NEWLINE
| file_items file_item NEWLINE  { $$ = add_items($1, $2); }
| file_items error NEWLINE      { $$ = $1; yyerrok; }
;

file_item:
  IMPORT STRING { $$ = one_item(ITEM(ITEM_IMPORT, @$, .name = {$2, @2})); }
| block         { $$ = one_item($1); }
| shared_item
;

// These stand just after a block's first line, and note that line.
open_items: %empty      { $$ = open_block(reader, @0, false); };
open_statements: %empty { $$ = open_block(reader, @0, true); };

block: block_head open_items items END { close_block(reader, $2, @4); $$ = $1; $$->block.items = $3; $$->extent = @$; };

block_head:
  model_kind model_word NAME refines_part
    { $$ = ITEM(ITEM_MODEL, @$, .name = $3, .block = {.kind = $1, .is_multimodel = $2, .base = $4}); }
| model_word NAME refines_part
    { $$ = ITEM(ITEM_MODEL, @$, .name = $2, .block = {.is_multimodel = $1, .base = $3}); }
| EXPERIMENT NAME ON NAME  { $$ = ITEM(ITEM_EXPERIMENT, @$, .name = $2, .block = {.base = $4}); }
| PARAMETERS NAME FOR NAME { $$ = ITEM(ITEM_PARAMETER_SET, @$, .name = $2, .block = {.base = $4}); }
| FRAME NAME               { $$ = ITEM(ITEM_FRAME, @$, .name = $2); }
| broken_block_head { $$ = ITEM(ITEM_FRAME, @1, .name = {"", @1}); reader->is_shapeless = true; yyerrok; }
;

// Recovery goes back to a state that can shift `error`, so what is skipped must follow the opening word itself.
broken_block_head:
  model_kind skipped_line | model_word skipped_line | EXPERIMENT skipped_line | PARAMETERS skipped_line
| FRAME skipped_line
;

skipped_line: error NEWLINE;

model_kind:
  CONTINUOUS { $$ = KIND_CONTINUOUS; }
| DISCRETE   { $$ = KIND_DISCRETE; }
| MEMORYLESS { $$ = KIND_MEMORYLESS; }
| EVENT      { $$ = KIND_EVENT; }
| COUPLED    { $$ = KIND_COUPLED; }
;

model_word: MODEL { $$ = false; } | MULTIMODEL { $$ = true; };

items:
  %empty              { $$ = (AstItems){0}; }
| items NEWLINE
| items item NEWLINE  { $$ = add_items($1, $2); }
| items DERIVATIVE    { $$ = add_items($1, one_item(ITEM(ITEM_DERIVATIVE_SECTION, @2, .name = {0}))); }
| items OUTPUT        { $$ = add_items($1, one_item(ITEM(ITEM_OUTPUT_SECTION, @2, .name = {0}))); }
| items UPDATE        { $$ = add_items($1, one_item(ITEM(ITEM_UPDATE_SECTION, @2, .name = {0}))); }
| items COUPLING      { $$ = add_items($1, one_item(ITEM(ITEM_COUPLING_SECTION, @2, .name = {0}))); }
| items CONSTRAINT    { $$ = add_items($1, one_item(ITEM(ITEM_CONSTRAINT_SECTION, @2, .name = {0}))); }
| items error NEWLINE { $$ = $1; yyerrok; }
;

// What may stand in a file as well as in a block.
shared_item:
  CONSTANT bindings { $$ = binding_items(ITEM_CONSTANT, $2); }
| TYPE NAME IS OPEN_CURLY names CLOSE_CURLY { $$ = one_item(ITEM(ITEM_ENUMERATION, @$, .name = $2, .values = $5)); }
| TYPE NAME IS OPEN_ROUND bindings CLOSE_ROUND
    { $$ = one_item(ITEM(ITEM_RECORD, @$, .name = $2, .routine = {.parameters = $5})); }
| FUNCTION NAME parameters IS expression
    { $$ = one_item(ITEM(ITEM_FUNCTION, @$, .name = $2, .routine = {.parameters = $3, .value = $5})); }
| TABLE NAME IS expression stepwise_part { $$ = one_item(ITEM(ITEM_TABLE, @$, .name = $2, .table = {$4, $5})); }
;

item:
  shared_item
| binding_word bindings { $$ = binding_items($1, $2); }
| SWEEP sweeps          { $$ = $2; }
| FIT fits              { $$ = $2; }
| single_item           { $$ = one_item($1); }
| experiment_statement  { $$ = one_item($1); }
;

binding_word:
  PARAMETER { $$ = ITEM_PARAMETER; }
| STATE     { $$ = ITEM_STATE; }
| UNKNOWN   { $$ = ITEM_UNKNOWN; }
| INPUT     { $$ = ITEM_INPUT; }
| LET       { $$ = ITEM_LET; }
| COMPONENT { $$ = ITEM_COMPONENT; }
| RESOURCE  { $$ = ITEM_RESOURCE; }
| TALLY     { $$ = ITEM_TALLY; }
| SET       { $$ = ITEM_SET; }
;

single_item:
  reference type_part IS expression
    { $$ = ITEM(ITEM_EQUATION, @$, .name = ast_root_name($1), .binding = {$1, $2, $4, .span = @$}); }
| reference PRIME IS expression
    { $$ = ITEM(ITEM_DERIVATIVE, @$, .name = ast_root_name($1), .binding = {$1, .value = $4, .span = @$}); }
| NEXT reference IS expression
    { $$ = ITEM(ITEM_NEXT, @$, .name = ast_root_name($2), .binding = {$2, .value = $4, .span = @$}); }
| reference ARROW reference after_part { $$ = ITEM(ITEM_CONNECTION, @$, .connection = {$1, $3, $4}); }
| EQUATE expression IS expression      { $$ = ITEM(ITEM_CONSTRAINT, span_join(@2, @4), .constraint = {$2, $4}); }
| TRANSITION periodic                  { $$ = ITEM(ITEM_TRANSITION_SECTION, @$, .timing = $2); }
| QUEUE reference OF NAME key_part
    { $$ = ITEM(ITEM_QUEUE, @$, .name = ast_root_name($2), .queue = {{$2, $4, .span = @$}, $5}); }
| PORT NAME parameters { $$ = ITEM(ITEM_PORT, @$, .name = $2, .routine = {.parameters = $3}); }
| SUBMODEL NAME open_items items END
    { close_block(reader, $3, @5); $$ = ITEM(ITEM_SUBMODEL, @2, .name = $2, .block = {.items = $4}); }
| SUBMODEL skipped_line open_items items END { close_block(reader, $3, @5); $$ = NULL; reader->is_shapeless = true; }
| FOR ranges_do open_items items END
    { close_block(reader, $3, @5);
      $$ = $2.count > 0 ? ITEM(ITEM_FOR, @1, .extent = @$, .block = {.ranges = $2, .items = $4}) : NULL; }
| routine_head open_statements statements END
    { close_block(reader, $2, @4); $$ = $1; $$->routine.body = $3; $$->extent = @$; }
| rule
;

routine_head:
  EVENT NAME parameters   { $$ = ITEM(ITEM_EVENT, @$, .name = $2, .routine = {.parameters = $3}); }
| PROCESS NAME parameters { $$ = ITEM(ITEM_PROCESS, @$, .name = $2, .routine = {.parameters = $3}); }
| INITIAL                 { $$ = ITEM(ITEM_INITIAL, @$, .name = {0}); }
| broken_routine_head     { $$ = ITEM(ITEM_INITIAL, @1, .name = {0}); reader->is_shapeless = true; yyerrok; }
;

broken_routine_head: EVENT skipped_line | PROCESS skipped_line;

rule:
  rule_head open_statements statements END
    { close_block(reader, $2, @4); $$ = $1; $$->rule.body = $3; $$->extent = @$; }
| rule_head open_statements statements IN THE LIMIT statements END
    { close_block(reader, $2, @8); $$ = $1; $$->rule.body = $3; $$->rule.limit = $7; $$->rule.has_limit = true;
      $$->extent = @$; }
;

// A rule whose first line cannot be read keeps its body, as a timed rule without times.
rule_head:
  trigger label_part THEN  { $$ = ITEM(ITEM_RULE, @1, .name = $2, .rule = $1); }
| broken_trigger          { $$ = ITEM(ITEM_RULE, @1, .rule = {.kind = AST_TIMED}); yyerrok; }
;

broken_trigger: WHEN skipped_head | WHENEVER skipped_head | AT skipped_head | EVERY skipped_head;
skipped_head: error head_end;
head_end: THEN | DO | NEWLINE;

trigger:
  WHEN expression RISES TO expression { $$ = (AstRule){.kind = AST_RISES, .subject = $2, .level = $5}; }
| WHEN expression FALLS TO expression { $$ = (AstRule){.kind = AST_FALLS, .subject = $2, .level = $5}; }
| WHEN expression CROSSES expression  { $$ = (AstRule){.kind = AST_CROSSES, .subject = $2, .level = $4}; }
| WHEN expression                     { $$ = (AstRule){.kind = AST_WHEN, .subject = $2}; }
| WHENEVER expression                 { $$ = (AstRule){.kind = AST_WHENEVER, .subject = $2}; }
| AT expressions                      { $$ = (AstRule){.kind = AST_TIMED, .timing = {.times = $2}}; }
| periodic                            { $$ = (AstRule){.kind = AST_TIMED, .timing = $1}; }
;

periodic: EVERY expression from_part { $$ = (AstTiming){.period = $2, .from = $3}; };

timing:
  %empty         { $$ = (AstTiming){0}; }
| AT expressions { $$ = (AstTiming){.times = $2}; }
| periodic
;

experiment_statement:
  USE names                           { $$ = ITEM(ITEM_USE, @$, .values = $2); }
| RUN from_part to_part until_part    { $$ = ITEM(ITEM_RUN, @$, .run = {$2, $3, $4}); }
| METHOD NAME step_part               { $$ = ITEM(ITEM_METHOD, @$, .name = $2, .expression = $3); }
| TOLERANCE expressions               { $$ = ITEM(ITEM_TOLERANCE, @$, .expressions = $2); }
| STEP AT MOST expression             { $$ = ITEM(ITEM_LONGEST_STEP, @$, .expression = $4); }
| OBSERVE entries timing events_part  { $$ = ITEM(ITEM_OBSERVE, @$, .observe = {$2, $3, $4}); }
| MEASURE entries                     { $$ = ITEM(ITEM_MEASURE, @$, .expressions = $2); }
| WARMUP expression                   { $$ = ITEM(ITEM_WARMUP, @$, .expression = $2); }
| SETTLE                              { $$ = ITEM(ITEM_SETTLE, @$, .name = {0}); }
| REPLICATE expression                { $$ = ITEM(ITEM_REPLICATE, @$, .expression = $2); }
| SEED expression                     { $$ = ITEM(ITEM_SEED, @$, .expression = $2); }
| SENSITIVITY expressions             { $$ = ITEM(ITEM_SENSITIVITY, @$, .expressions = $2); }
| EXPECT expression                   { $$ = ITEM(ITEM_EXPECT, @$, .expression = $2); }
| COMPARE expression WITH expression every_part within_part
    { $$ = ITEM(ITEM_COMPARE, @$, .compare = {$2, $4, $5, $6}); }
;

sweeps: sweep { $$ = one_item($1); } | sweeps COMMA sweep { $$ = add_items($1, one_item($3)); };
sweep: reference IN expression { $$ = ITEM(ITEM_SWEEP, @$, .vary = {$1, $3, NULL}); };

fits: fit { $$ = one_item($1); } | fits COMMA fit { $$ = add_items($1, one_item($3)); };
fit: reference IN expression TO expression { $$ = ITEM(ITEM_FIT, @$, .vary = {$1, $3, $5}); };

statements:
  %empty                       { $$ = (AstStatements){0}; }
| statements NEWLINE
| statements statement NEWLINE { $$ = add_statement($1, $2); }
| statements error NEWLINE     { $$ = $1; yyerrok; }
;

statement:
  reference BECOMES expression { $$ = STATEMENT(AST_ASSIGN, @$, .assignment = {$1, $3}); }
| LET bindings                 { $$ = STATEMENT(AST_LOCAL, @$, .locals = $2); }
| IF condition_then open_statements statements else_part END
    { close_block(reader, $3, @6); $$ = STATEMENT(AST_BRANCH, span_join(@1, @2), .branch = {$2, $4, $5}); }
| FOR ranges_do open_statements statements END
    { close_block(reader, $3, @5); $$ = $2.count > 0 ? STATEMENT(AST_FOR, span_join(@1, @2), .loop = {$2, $4}) : NULL; }
| WHILE condition_do open_statements statements END
    { close_block(reader, $3, @5); $$ = STATEMENT(AST_WHILE, span_join(@1, @2), .branch = {$2, $4, {0}}); }
| LOOP open_statements statements END
    { close_block(reader, $2, @4); $$ = STATEMENT(AST_WHILE, @1, .branch = {.body = $3}); }
| SWITCH TO reference          { $$ = STATEMENT(AST_SWITCH, @$, .operand = $3); }
| STOP                         { $$ = STATEMENT(AST_STOP, @$, .operand = NULL); }
| reference OPEN_ROUND arguments CLOSE_ROUND
    { $$ = STATEMENT(AST_EVALUATE, @$, .operand = EXPRESSION(AST_CALL, @$, .list = {.base = $1, .items = $3})); }
| launch_word launch           { $$ = STATEMENT($1, @$, .launch = $2); }
| reference BECOMES launch_word launch { $$ = STATEMENT($3, @$, .launch = $4); $$->launch.handle = $1; }
| LET reference type_part IS launch_word launch
    { $$ = STATEMENT($5, @$, .launch = $6); $$->launch.handle = $2;
      $$->launch.local = NEW(AstBinding, $2, $3, .span = @$); }
| CANCEL expression            { $$ = STATEMENT(AST_CANCEL, @$, .operand = $2); }
| INTERRUPT expression         { $$ = STATEMENT(AST_INTERRUPT, @$, .operand = $2); }
| SEND reference               { $$ = STATEMENT(AST_SEND, @$, .operand = $2); }
| PUT expression IN reference    { $$ = STATEMENT(AST_PUT, @$, .assignment = {$4, $2}); }
| RECORD expression IN reference { $$ = STATEMENT(AST_RECORD, @$, .assignment = {$4, $2}); }
| HOLD expression              { $$ = STATEMENT(AST_HOLD, @$, .hold = {.duration = $2}); }
| HOLD expression ON INTERRUPT open_statements statements END
    { close_block(reader, $5, @7); $$ = STATEMENT(AST_HOLD, span_join(@1, @2), .hold = {$2, $6, true}); }
| WAIT UNTIL expression        { $$ = STATEMENT(AST_WAIT, @$, .operand = $3); }
| request                      { $$ = STATEMENT(AST_ACQUIRE, @$, .request = $1); }
| request WITHIN expression OTHERWISE open_statements statements END
    { close_block(reader, $5, @7); $1.patience = $3; $1.otherwise = $6;
      $$ = STATEMENT(AST_ACQUIRE, @1, .request = $1); }
| RELEASE reference            { $$ = STATEMENT(AST_RELEASE, @$, .operand = $2); }
| EXIT                         { $$ = STATEMENT(AST_EXIT, @$, .operand = NULL); }
;

else_part:
  %empty          { $$ = (AstStatements){0}; }
| ELSE statements { $$ = $2; }
| ELSEIF condition_then statements else_part
    { $$ = add_statement((AstStatements){0}, STATEMENT(AST_BRANCH, span_join(@1, @2), .branch = {$2, $3, $4})); }
;

condition_then:
  expression THEN
| error head_end { $$ = EXPRESSION(AST_BOOLEAN, @1, .boolean = true); yyerrok; }
;

condition_do:
  expression DO
| error head_end { $$ = EXPRESSION(AST_BOOLEAN, @1, .boolean = false); yyerrok; }
;

ranges_do:
  ranges DO
| error head_end { $$ = (AstRanges){0}; reader->is_shapeless = true; yyerrok; }
;

launch_word: SCHEDULE { $$ = AST_SCHEDULE; } | START { $$ = AST_START; };

launch:
  reference after_part priority_part    { $$ = (AstLaunch){.call = $1, .after = $2, .priority = $3}; }
| reference AT expression priority_part { $$ = (AstLaunch){.call = $1, .at = $3, .priority = $4}; }
;

request: ACQUIRE reference units_part priority_part preempt_part
    { $$ = (AstRequest){.resource = $2, .units = $3, .priority = $4, .preempts = $5}; };

bindings:
  binding                { $$ = (AstBindings){0}; PUSH($$, $1); }
| bindings COMMA binding { $$ = $1; PUSH($$, $3); }
;

binding: reference type_part value_part every_part { $$ = (AstBinding){$1, $2, $3, $4, @$}; };

parameters:
  %empty                          { $$ = (AstBindings){0}; }
| OPEN_ROUND CLOSE_ROUND          { $$ = (AstBindings){0}; }
| OPEN_ROUND bindings CLOSE_ROUND { $$ = $2; }
;

names:
  NAME             { $$ = (Names){0}; PUSH($$, $1); }
| names COMMA NAME { $$ = $1; PUSH($$, $3); }
;

ranges:
  range              { $$ = (AstRanges){0}; PUSH($$, $1); }
| ranges COMMA range { $$ = $1; PUSH($$, $3); }
| ranges FOR range   { $$ = $1; PUSH($$, $3); }
;

range: NAME IN expression RANGE expression { $$ = (AstRange){$1, $3, $5}; };

type_part:     %empty { $$ = (Name){0}; } | COLON NAME   { $$ = $2; };
label_part:    %empty { $$ = (Name){0}; } | AS NAME      { $$ = $2; };
refines_part:  %empty { $$ = (Name){0}; } | REFINES NAME { $$ = $2; };
key_part:      %empty { $$ = (Name){0}; } | BY NAME      { $$ = $2; };
value_part:    %empty { $$ = NULL; } | IS expression       { $$ = $2; };
every_part:    %empty { $$ = NULL; } | EVERY expression    { $$ = $2; };
from_part:     %empty { $$ = NULL; } | FROM expression     { $$ = $2; };
to_part:       %empty { $$ = NULL; } | TO expression       { $$ = $2; };
until_part:    %empty { $$ = NULL; } | UNTIL expression    { $$ = $2; };
after_part:    %empty { $$ = NULL; } | AFTER expression    { $$ = $2; };
priority_part: %empty { $$ = NULL; } | PRIORITY expression { $$ = $2; };
units_part:    %empty { $$ = NULL; } | UNITS expression    { $$ = $2; };
within_part:   %empty { $$ = NULL; } | WITHIN expression   { $$ = $2; };
step_part:     %empty { $$ = NULL; } | STEP expression     { $$ = $2; };
stepwise_part: %empty { $$ = false; } | STEPWISE    { $$ = true; };
events_part:   %empty { $$ = false; } | WITH EVENTS { $$ = true; };
preempt_part:  %empty { $$ = false; } | PREEMPT     { $$ = true; };

expression:
  NUMBER { $$ = EXPRESSION(AST_NUMBER, @$, .number = $1); }
| STRING { $$ = EXPRESSION(AST_STRING, @$, .text = $1); }
| TRUE   { $$ = EXPRESSION(AST_BOOLEAN, @$, .boolean = true); }
| FALSE  { $$ = EXPRESSION(AST_BOOLEAN, @$, .boolean = false); }
| reference
| OPEN_ROUND expressions CLOSE_ROUND
    { $$ = $2.count == 1 ? $2.items[0] : EXPRESSION(AST_TUPLE, @$, .list = {.items = $2}); }
| OPEN_SQUARE expressions CLOSE_SQUARE { $$ = EXPRESSION(AST_ARRAY, @$, .list = {.items = $2}); }
| OPEN_SQUARE expressions COMMA CLOSE_SQUARE { $$ = EXPRESSION(AST_ARRAY, @$, .list = {.items = $2}); }
| OPEN_SQUARE generator CLOSE_SQUARE   { $$ = $2; $$->span = @$; }
| CASE expressions NEWLINE rows END    { $$ = EXPRESSION(AST_CASE, span_join(@1, @2), .table = {$2, $4}); }
| IF expression THEN expression ELSE expression
    { $$ = EXPRESSION(AST_IF, @$, .list = {.items = expression_list($2, $4, $6)}); }
| expression OR expression        { $$ = OPERATOR("or", @$, $1, $3); }
| expression AND expression       { $$ = OPERATOR("and", @$, $1, $3); }
| NOT expression                  { $$ = OPERATOR("not", @$, $2, NULL); }
| expression EQUAL expression     { $$ = OPERATOR("==", @$, $1, $3); }
| expression UNEQUAL expression   { $$ = OPERATOR("!=", @$, $1, $3); }
| expression LESS expression      { $$ = OPERATOR("<", @$, $1, $3); }
| expression AT_MOST expression   { $$ = OPERATOR("<=", @$, $1, $3); }
| expression GREATER expression   { $$ = OPERATOR(">", @$, $1, $3); }
| expression AT_LEAST expression  { $$ = OPERATOR(">=", @$, $1, $3); }
| expression PLUS expression      { $$ = OPERATOR("+", @$, $1, $3); }
| expression MINUS expression     { $$ = OPERATOR("-", @$, $1, $3); }
| expression TIMES expression     { $$ = OPERATOR("*", @$, $1, $3); }
| expression DIVIDE expression    { $$ = OPERATOR("/", @$, $1, $3); }
| MINUS expression %prec NEGATION { $$ = OPERATOR("-", @$, $2, NULL); }
| PLUS expression %prec NEGATION  { $$ = $2; }
| expression POWER expression     { $$ = OPERATOR("^", @$, $1, $3); }
;

reference:
  NAME               { $$ = EXPRESSION(AST_NAME, @$, .text = $1.text); }
| reference DOT NAME { $$ = EXPRESSION(AST_MEMBER, @$, .member = {$1, $3}); }
| reference OPEN_SQUARE expressions CLOSE_SQUARE { $$ = EXPRESSION(AST_INDEX, @$, .list = {.base = $1, .items = $3}); }
| reference OPEN_ROUND arguments CLOSE_ROUND     { $$ = EXPRESSION(AST_CALL, @$, .list = {.base = $1, .items = $3}); }
;

arguments:
  %empty    { $$ = (AstExpressions){0}; }
| generator { $$ = expression_list($1, NULL, NULL); }
| entries
;

generator:
  expression FOR ranges               { $$ = EXPRESSION(AST_GENERATOR, @$, .generator = {$1, $3, NULL}); }
| expression FOR ranges IF expression { $$ = EXPRESSION(AST_GENERATOR, @$, .generator = {$1, $3, $5}); }
;

expressions:
  expression                   { $$ = expression_list($1, NULL, NULL); }
| expressions COMMA expression { $$ = $1; PUSH($$, $3); }
;

entries:
  entry               { $$ = expression_list($1, NULL, NULL); }
| entries COMMA entry { $$ = $1; PUSH($$, $3); }
;

entry: expression | NAME IS expression { $$ = EXPRESSION(AST_NAMED, @$, .member = {$3, $1}); };

rows:
  %empty             { $$ = (AstRows){0}; }
| rows NEWLINE
| rows row NEWLINE   { $$ = $1; PUSH($$, $2); }
| rows error NEWLINE { $$ = $1; reader->is_shapeless = true; yyerrok; }
;

row:
  expressions GIVES expression { $$ = (AstRow){$1, $3, @1}; }
| ELSE GIVES expression        { $$ = (AstRow){.result = $3, .span = @1}; }
;

%%

_Static_assert((int)YYNTOKENS <= (int)MOST_TOKEN_KINDS, "a set has room for every token");

const char *token_name(int kind) {
    return yysymbol_name((yysymbol_kind_t)kind);
}

int find_keyword(const char *word, size_t length) {
    for (int kind = 0; kind < YYNTOKENS; kind++) {
        const char *name = token_name(kind);
        if (name[1] == word[0] && strncmp(name + 1, word, length) == 0 && name[length + 1] == '\'') {
            return kind;
        }
    }
    return 0;
}

TokenSet all_tokens(void) {
    TokenSet all = {0};
    for (int kind = 0; kind < YYNTOKENS; kind++) {
        all.has[kind] = true;
    }
    return all;
}

static TokenSet as_set(const yysymbol_kind_t *symbols, int count) {
    TokenSet set = {0};
    for (int index = 0; index < count; index++) {
        set.has[symbols[index]] = true;
    }
    return set;
}

TokenSet expected_tokens(yypstate *parser) {
    yysymbol_kind_t symbols[YYNTOKENS];
    return as_set(symbols, yypstate_expected_tokens(parser, symbols, YYNTOKENS));
}

static int yyreport_syntax_error(const yypcontext_t *context, Reader *reader) {
    yysymbol_kind_t symbols[YYNTOKENS];
    reader->expected = as_set(symbols, yypcontext_expected_tokens(context, symbols, YYNTOKENS));
    report_syntax_error(reader, yypcontext_token(context));
    return 0;
}

// Bison calls this only when its stack is full.
static void yyerror(const Span *span, Reader *reader, const char *message) {
    (void)message;
    report_too_long(reader, *span);
}
