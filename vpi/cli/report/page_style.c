/* The style sheet of the page. Colour only repeats what a word, a shape or a fill has said. */
#include "cli/report/report.h"

static const char colours[] =
    ":root{color-scheme:light;--paper:#fff;--ink:#16191d;--muted:#57606a;--rule:#d5dae0;"
    "--panel:#f4f6f8;--bad:#b8161c;--doubtful:#855600;--good:#17692f;--limit:#0b57b0;"
    "--own:#d3e2f4;--shortfall:#fbe3e3;--slack:#7fa6d4}\n"
    "@media screen and (prefers-color-scheme:dark){"
    ":root{color-scheme:dark;--paper:#14171b;--ink:#e4e8ec;--muted:#9ea8b3;--rule:#39414a;"
    "--panel:#1e2329;--bad:#ff8b85;--doubtful:#e8b750;--good:#6bd083;--limit:#85bbff;"
    "--own:#2b4361;--shortfall:#45211f;--slack:#4b78ad}}\n";

static const char layout[] =
    "body{max-width:962px;margin:0 auto;padding:20px 16px;background:var(--paper);color:var(--ink);"
    "font:15px/1.45 system-ui,'Segoe UI',Helvetica,Arial,sans-serif;overflow-wrap:anywhere}\n"
    "code,.code,.level{font-family:ui-monospace,Menlo,Consolas,'DejaVu Sans Mono',monospace}\n"
    "header{display:flex;flex-wrap:wrap;gap:4px 28px;align-items:center;padding:12px 20px;"
    "border:2px solid;border-left-width:10px;border-radius:4px}\n"
    "header div{flex:1 1 260px;color:var(--ink)}header p{margin:0}#summary{font-size:18px}\n"
    "h1{margin:0;font-size:32px;white-space:nowrap}\n"
    "h2{margin:28px 0 10px;padding-bottom:3px;border-bottom:2px solid;font-size:19px}\n"
    "h3{margin:16px 0 6px;font-size:16px}h2,h3{break-after:avoid}\n"
    "small{margin-left:10px;color:var(--muted);font-size:13px;font-weight:400}\n"
    "p,ul{margin:6px 0}ul{padding-left:22px}a{color:var(--limit)}\n"
    ".bad{color:var(--bad)}.doubtful{color:var(--doubtful)}.good{color:var(--good)}\n"
    ".muted,footer,.legend,caption,em{color:var(--muted)}footer{margin-top:28px;font-size:13px}\n"
    ".tag{margin-right:10px;padding:1px 7px;border:1.5px solid;border-radius:3px;font-size:12px;"
    "text-transform:uppercase;vertical-align:1px;white-space:nowrap}\n"
    "article{break-inside:avoid;padding-bottom:10px}article+article{border-top:1px solid "
    "var(--rule)}\n"
    ".problem{padding-left:10px;border-left:4px solid var(--bad)}\n"
    ".legend{font-size:13px}.legend span{margin-right:14px;white-space:nowrap}"
    ".legend svg{vertical-align:-2px}\n"
    ".scroll{overflow-x:auto}\n"
    "table{border-collapse:collapse;font-size:13px;font-variant-numeric:tabular-nums}\n"
    "caption{text-align:left}tr{break-inside:avoid}tr:first-child{break-after:avoid}\n"
    "th,td{padding:2px 14px 2px 0;text-align:left;white-space:nowrap}.n{text-align:right}\n"
    "tr:first-child th{border-bottom:1px solid var(--rule);color:var(--muted);font-weight:400}\n"
    ".margins,.runs{width:100%}.margins th,.margins td{padding-block:0}\n"
    ".margins .place{padding:0 0 3px 24px;color:var(--muted);font-size:11px;line-height:1.1;"
    "white-space:normal}\n"
    ".broken>:not(.muted){color:var(--bad);font-weight:700}\n"
    ".bar,.bar svg{width:250px}.bar svg{display:block}\n"
    ".group{display:flex;flex-wrap:wrap;gap:0 20px;padding:6px 0;border-top:1px solid var(--rule);"
    "font-size:13px;break-inside:avoid}\n"
    ".group>div{flex:0 0 150px}.group>div+div{flex:1 1 300px}.group "
    "svg{display:block;width:142px}\n"
    ".group p{margin:0}em{display:inline-block;width:60px;font-style:normal}\n"
    ".missed,.reached{display:inline-block;margin:0 4px 3px 0;padding:0 6px;border-radius:3px;"
    "font-size:13px}\n"
    ".missed{border:1px dashed var(--doubtful)}"
    ".reached{border:1px solid var(--rule);background:var(--panel);color:var(--muted)}\n"
    ".runs td{padding-block:5px;border-bottom:1px solid var(--rule);vertical-align:top}\n"
    ".runs tr>:last-child{width:100%;padding-right:0;white-space:normal}.runs p{margin:0}\n"
    ".command{display:block;margin-top:2px;padding:2px 6px;background:var(--panel);font-size:12px;"
    "white-space:pre-wrap;user-select:all}\n"
    "summary{padding:4px 0;cursor:pointer}\n";

static const char drawing[] =
    ".patterns{position:absolute;width:0;height:0}\n"
    "pattern path{stroke:var(--muted);stroke-width:.8}#clash "
    "path{stroke:var(--bad);stroke-width:1.5}\n"
    ".diagram{display:block;margin:8px 0;border:1px solid var(--rule)}\n"
    "path{fill:none}text{fill:currentColor;font-size:13px}\n"
    ".pin{font-weight:600}.level{font-size:12px}.small{fill:var(--muted);font-size:11px}\n"
    ".pin,.ending{text-anchor:end}.level,.centred{text-anchor:middle}\n"
    ".wave{stroke:var(--ink);stroke-width:1.5;stroke-linejoin:round;stroke-linecap:round}\n"
    ".faint{stroke:var(--muted);stroke-dasharray:1 3}\n"
    ".unknown{fill:url(#unknown)}.invalid{fill:url(#invalid)}.clash{fill:url(#clash)}"
    ".own{fill:var(--own)}\n"
    ".value,.unseen{pointer-events:all}\n"
    ".gap{fill:var(--paper)}.break,.scale{stroke:var(--ink)}.tick{stroke:var(--muted)}\n"
    ".track{fill:var(--panel)}.shortfall{fill:var(--shortfall)}\n"
    ".measured,.message{color:var(--bad);font-weight:700}.limit{color:var(--limit);font-weight:600}"
    "\n"
    ".measured text,.limit text,.input{stroke:var(--paper);paint-order:stroke;stroke-width:3px;"
    "stroke-linejoin:round}.input{stroke:var(--panel)}\n"
    ".line{stroke:currentColor;stroke-width:1.3}.arrows{fill:currentColor}\n"
    ".extension{stroke:var(--bad)}circle{fill:var(--bad)}\n"
    ".deadline{stroke:var(--limit)}.deadline,.limit .line{stroke-dasharray:5 3}\n"
    ".slack{fill:var(--slack)}.short{fill:url(#clash);stroke:var(--bad)}\n";

static const char other_media[] =
    "@media screen and (max-width:640px){.pin,.measured text,.limit text{font-size:16px}}\n"
    "@media print{body{max-width:none;padding:0;font-size:12px}\n"
    "table,.group,.missed,.reached,.command,.legend{font-size:10px}.margins .place{font-size:9px}\n"
    ".second{break-before:avoid}.scroll{overflow:visible}.bar,.bar svg{width:190px}}\n";

void nor_page_print_style(void)
{
    printf("<style>\n%s%s%s%s</style>\n", colours, layout, drawing, other_media);
}
