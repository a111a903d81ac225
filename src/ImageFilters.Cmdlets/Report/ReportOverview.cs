using static System.FormattableString;
using static System.Net.WebUtility;

namespace ImageFilters.Cmdlets;

/// <summary>The top of a report: counts, and a row for each picture with the most changed first.</summary>
internal static class ReportOverview
{
    public static string Of(IReadOnlyList<ReportSummary> pictures, bool isComplete)
    {
        string count = Invariant($"{pictures.Count} {(pictures.Count == 1 ? "picture" : "pictures")}, {DateTimeOffset.Now:yyyy-MM-dd HH:mm zzz}.");
        IEnumerable<(int Index, ReportSummary Item)> ranked = pictures.Index()
            .OrderByDescending(picture => picture.Item.Change ?? -1)
            .ThenByDescending(picture => picture.Item.IsMoved);
        IEnumerable<string> counts = ranked
            .CountBy(picture => PlainWords.ForChange(picture.Item))
            .Select(kind => Invariant($"<li><b>{kind.Value}</b> {kind.Key}</li>"));
        return $"""
            <header id="overview">
            <h1>Before and after</h1>
            <p>{count}{(isComplete ? "" : " <strong>The run was stopped early.</strong>")}</p>
            <ul class="counts">{string.Concat(counts)}</ul>
            <search>
            <label>Name contains <input id="name" type="search" autocomplete="off"></label>
            <label>Noise from <input id="noise" type="number" min="0" step="any" autocomplete="off"></label>
            <label>Change from <input id="change" type="number" min="0" step="any" autocomplete="off"></label>
            <output></output>
            </search>
            <div class="list"><table>
            <thead><tr>
            <th data-key="name"><button>Picture</button></th>
            <th data-key="noise"><button>Noise found</button></th>
            <th data-key="left"><button>Noise left</button></th>
            <th data-key="change" aria-sort="descending"><button>Change</button></th>
            <th>What was done</th>
            </tr></thead>
            <tbody>
            {string.Concat(ranked.Select(picture => Row(picture.Index, picture.Item)))}</tbody>
            </table></div>
            <p class="help">Noise is how grainy a picture is. Change is how far the result is from its original once the two are lined up,
            so turning and cropping add nothing to it. Both count levels of brightness, of which there are 255.
            The pictures below follow the table. Drag a divider, or tab to it and use the arrow keys.</p>
            </header>

            """;
    }

    private static string Row(int index, ReportSummary picture)
    {
        string done = HtmlEncode(picture.Steps.Brief);
        string name = Invariant($"<th><a href=\"#{ReportPage.AnchorOf(index)}\">{HtmlEncode(picture.Title)}</a></th>");
        string change = picture.Change is { } levels ? Invariant($"{levels:0.0}") : "?";
        return Invariant($"<tr>{name}<td>{picture.NoiseFound:0.0}</td><td>{picture.After.Sigma:0.0}</td><td>{change}</td><td>{done}</td></tr>\n");
    }
}
