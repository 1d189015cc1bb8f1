/* The answers of a sweep: as one screenful, as JUnit XML, or on the page of its reports. */
#include "cli/sweep/sweep.h"

#include <stdlib.h>

#include "cli/report/report.h"

#define INDENT "    "

static const char *const questions[QUESTION_COUNT] = {
    [ASK_LEGAL_CHIPS] = "Does it work on every legal chip?",
    [ASK_FAILURES] = "Does it notice a chip that fails?",
    [ASK_TIME_OUTS] = "Does it wait long enough?",
    [ASK_CAPTURE] = "When does it really capture DQ?",
};

static const char *const verdicts[] = {
    [VERDICT_NOT_ASKED] = "not asked",
    [VERDICT_OK] = "ok",
    [VERDICT_UNKNOWN] = "unknown",
    [VERDICT_FINDING] = "FINDING",
};

/* ---- Collecting ---- */

void nor_sweep_answer(struct sweep *sweep, enum question question, enum verdict verdict,
                      const struct bench_run *run, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = nor_vprint_new(format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < sweep->answer_count; i++) {
        if (strcmp(sweep->answers[i].text, text) == 0 && sweep->answers[i].question == question) {
            free(text);
            return;
        }
    }
    sweep->answers = nor_grow(sweep->answers, sweep->answer_count, sizeof *sweep->answers);
    sweep->answers[sweep->answer_count++] = (struct answer){question, verdict, text, run};
}

void nor_sweep_remark(struct sweep *sweep, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = nor_cli_vformat(format, arguments);
    va_end(arguments);
    json_array_append_new(sweep->remarks, json_string(text));
    free(text);
}

static enum verdict verdict_on(const struct sweep *sweep, enum question question)
{
    enum verdict verdict = VERDICT_NOT_ASKED;
    for (size_t i = 0; i < sweep->answer_count; i++)
        if (sweep->answers[i].question == question && sweep->answers[i].verdict > verdict)
            verdict = sweep->answers[i].verdict;
    return verdict;
}

static int count_questions(const struct sweep *sweep, enum verdict verdict)
{
    int count = 0;
    for (enum question question = 0; question < QUESTION_COUNT; question++)
        count += verdict_on(sweep, question) == verdict;
    return count;
}

/* The answer as a sentence, and after it the lines that go with a problem. */
static json_t *lines_of(const struct sweep *sweep, const struct answer *answer)
{
    bool shows_run = answer->run && answer->verdict >= VERDICT_UNKNOWN;
    const char *name = shows_run && sweep->out ? strrchr(answer->run->folder, '/') : NULL;
    char *sentence = name ? nor_cli_format("%s. See %s%s", answer->text, sweep->out, name)
                          : nor_cli_format("%s.", answer->text);
    json_t *lines = json_pack("[s]", sentence);
    if (shows_run && (answer->verdict == VERDICT_FINDING || sweep->format != SWEEP_TABLE)) {
        char *command = nor_sweep_command_to_repeat(sweep, answer->run);
        json_array_append_new(lines, json_string(command));
        free(command);
    }
    free(sentence);
    return lines;
}

/* The lines of all answers to a question, the gravest first. */
static json_t *answers_to(const struct sweep *sweep, enum question question)
{
    json_t *answers = json_array();
    for (int verdict = VERDICT_FINDING; verdict >= VERDICT_NOT_ASKED; verdict--)
        for (const struct answer *at = sweep->answers; at < sweep->answers + sweep->answer_count;
             at++)
            if (at->question == question && (int)at->verdict == verdict)
                json_array_append_new(answers, lines_of(sweep, at));
    return answers;
}

/* ---- The screen ---- */

static int count_problems(const struct sweep *sweep, enum question question)
{
    int count = 0;
    for (size_t i = 0; i < sweep->answer_count; i++)
        count +=
            sweep->answers[i].question == question && sweep->answers[i].verdict >= VERDICT_UNKNOWN;
    return count;
}

/* The more questions have findings, the fewer answers each can show. */
static void print_question(const struct sweep *sweep, enum question question)
{
    enum verdict verdict = verdict_on(sweep, question);
    int findings = count_questions(sweep, VERDICT_FINDING);
    int room = findings > 1 ? 1 : verdict == VERDICT_FINDING || findings > 0 ? 2 : 3;
    int hidden = count_problems(sweep, question) - room;
    json_t *answers = answers_to(sweep, question);
    printf("%-36s%s\n", questions[question], verdicts[verdict]);
    for (int i = 0; i < room && i < (int)json_array_size(answers); i++) {
        const json_t *lines = json_array_get(answers, (size_t)i);
        nor_cli_print_folded(INDENT, json_string_value(json_array_get(lines, 0)));
        if (json_array_size(lines) > 1)
            printf(INDENT "$ %s\n", json_string_value(json_array_get(lines, 1)));
    }
    if (hidden > 0)
        printf(INDENT "--format junit lists %d more.\n", hidden);
    json_decref(answers);
}

static void print_screen(const struct sweep *sweep)
{
    int findings = count_questions(sweep, VERDICT_FINDING);
    int unknowns = count_questions(sweep, VERDICT_UNKNOWN);
    size_t runs = 0;
    for (size_t i = 0; i < sweep->run_count; i++)
        runs += sweep->runs[i]->state == RUN_ENDED;
    for (enum question question = 0; question < QUESTION_COUNT; question++)
        print_question(sweep, question);
    putchar('\n');
    NOR_FOR_EACH_IN (remark, sweep->remarks)
        nor_cli_print_folded("", json_string_value(remark));
    printf("%zu runs in %.1f s: %d of 4 questions with a finding, %d not answered\n", runs,
           nor_sweep_now_s() - sweep->start_s, findings, unknowns);
}

/* ---- JUnit and the page ---- */

static bool question_fails(const struct sweep *sweep, enum question question)
{
    enum verdict verdict = verdict_on(sweep, question);
    return verdict == VERDICT_FINDING || (verdict == VERDICT_UNKNOWN && sweep->is_strict);
}

json_t *nor_sweep_list_questions(const struct sweep *sweep)
{
    json_t *list = json_array();
    for (enum question question = 0; question < QUESTION_COUNT; question++) {
        json_t *all_lines = answers_to(sweep, question), *answers = json_array();
        NOR_FOR_EACH_IN (lines, all_lines)
            json_array_append_new(answers, json_pack("{sO sO*}", "text", json_array_get(lines, 0),
                                                     "command", json_array_get(lines, 1)));
        if (question == ASK_LEGAL_CHIPS) {
            NOR_FOR_EACH_IN (remark, sweep->remarks)
                json_array_append_new(answers, json_pack("{sO}", "text", remark));
        }
        json_array_append_new(list,
                              json_pack("{ss ss sb so}", "text", questions[question], "verdict",
                                        verdicts[verdict_on(sweep, question)], "failed",
                                        question_fails(sweep, question), "answers", answers));
        json_decref(all_lines);
    }
    return list;
}

static void print_junit(const struct sweep *sweep)
{
    json_t *report = json_pack("{so}", "questions", nor_sweep_list_questions(sweep));
    nor_cli_print_junit(report);
    json_decref(report);
}

/* The page has the sweep's verdict, which the errors of single runs do not decide. */
static void print_page(const struct sweep *sweep, bool fails)
{
    if (!sweep->merged)
        return;
    json_object_set_new(sweep->merged, "failed", json_boolean(fails));
    nor_cli_print_page(sweep->merged);
}

int nor_sweep_print(const struct sweep *sweep)
{
    bool fails = false;
    for (enum question question = 0; question < QUESTION_COUNT; question++)
        fails |= question_fails(sweep, question);
    if (sweep->format == SWEEP_JUNIT)
        print_junit(sweep);
    else if (sweep->format == SWEEP_PAGE)
        print_page(sweep, fails);
    else
        print_screen(sweep);
    return fails ? NOR_CLI_RUN_HAD_ERRORS : NOR_CLI_OK;
}
