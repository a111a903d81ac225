using static System.FormattableString;

namespace ImageFilters.Cmdlets;

/// <summary>Tells what has become of a picture. What was found and done is in the steps' own words, so it agrees with -Verbose.</summary>
internal static class PictureAccount
{
    /// <summary>What a step that has changed no pixel says of a good picture, and of any other.</summary>
    public const string NeededNothing = "needed nothing", LeftAsItIs = "left as it is";

    /// <summary>Lined up with its original, a picture that was only moved differs by no more than this, from rounding.</summary>
    private const double RoundingLevels = 0.1;

    /// <summary>
    /// The most that each adds to a picture's risk. A wrong shape of blur doubles edges, so that outweighs all others together.
    /// A wrong turn stands a page on its head, and a wrong crop loses print.
    /// </summary>
    private const double DeblurringRisk = 4, TurningRisk = 1, CroppingRisk = 1, ChangeRisk = 1;

    /// <summary>A change of so many levels has half of its risk. Whitening a page makes many more, and is not riskier for that.</summary>
    private const double HalfRiskLevels = 10;

    /// <summary>A crop has all its risk once it takes this share of the original.</summary>
    private const double RiskiestCut = 0.2;

    /// <summary>Each holds from its number of levels up to the one before.</summary>
    private static readonly (double From, string Words)[] Degrees =
        [(10, "changed strongly"), (4, "changed clearly"), (1, "changed slightly"), (0, "barely changed")];

    /// <summary>All that can be told without the pixels.</summary>
    public static ReportRow Of(RasterImage image, bool isBlank)
    {
        ImageStep[] steps = image.History.GetSteps();
        (RowKind kind, string brief) = isBlank ? (RowKind.Blank, "left out as blank") : Summarise(steps, image.Changed && steps.Length > 0);
        int parts = image.Origin?.PartCount ?? 1;
        string page = image.PageCount > 1 ? Invariant($", page {image.Page} of {image.PageCount}") : "";
        string part = parts > 1 ? Invariant($", part {image.Part} of {parts}") : "";
        return new ReportRow(Errors.NameOf(image), kind, brief)
        {
            Page = image.PageCount > 1 || parts > 1 ? PageId.Of(image) : null,
            Suffix = page + part,
            Steps = Array.ConvertAll(steps, AccountOf),
            Notes = steps.Length == 0 && !isBlank ? ["No filter has worked on it."] : [],
            Change = kind == RowKind.Changed ? null : 0,
            Noise = Array.Find(steps, step => step.Command == "Repair-Image")?.Parameters.GetValueOrDefault("Sigma") as double?,
            Risk = Array.Exists(steps, step => step.UndoneBlur is not null) ? DeblurringRisk : 0,
        };
    }

    /// <summary>Adds what a comparison with the original has shown.</summary>
    /// <param name="row">That of a changed picture.</param>
    /// <param name="geometry">From the original to the result.</param>
    /// <param name="levels">How far the two differ once they are lined up.</param>
    /// <param name="cut">The share of the original that is outside the result.</param>
    public static ReportRow Compared(ReportRow row, ImageGeometry geometry, double levels, double cut)
    {
        double turning = geometry.Turn == QuarterTurn.None ? 0 : TurningRisk;
        double cropping = CroppingRisk * Math.Min(1, cut / RiskiestCut), changing = ChangeRisk * levels / (levels + HalfRiskLevels);
        string before = Invariant($"{geometry.StoredWidth} × {geometry.StoredHeight}");
        string after = Invariant($"{geometry.Width} × {geometry.Height}");
        string size = before == after ? $"It has {after} pixels." : $"It went from {before} to {after} pixels.";
        return row with
        {
            Change = Math.Round(levels, 2),
            Risk = row.Risk + turning + cropping + changing,
            Notes = [$"{DescribeChange(levels, geometry.IsChanged)} {size}"],
        };
    }

    private static StepAccount AccountOf(ImageStep step) => new(step.Command, step.Words.Sentences, $"{step}", IsIdle(step.Words.Brief));

    /// <summary>A changed picture's few words name only the steps that changed it.</summary>
    private static (RowKind Kind, string Brief) Summarise(ImageStep[] steps, bool isChanged)
    {
        string[] briefs = [.. steps.Select(step => step.Words.Brief).Distinct()];
        if (isChanged)
        {
            return (RowKind.Changed, string.Join(", ", briefs.Where(brief => !IsIdle(brief)).DefaultIfEmpty("changed")));
        }

        return briefs is [NeededNothing] ? (RowKind.NeededNothing, NeededNothing) : (RowKind.LeftAsItIs, LeftAsItIs);
    }

    /// <summary>A step that did nothing says so, or says how it left the picture, as in "left at its size".</summary>
    private static bool IsIdle(string brief) => brief == NeededNothing || brief.StartsWith("left ", StringComparison.Ordinal);

    private static string DescribeChange(double levels, bool isMoved)
    {
        string degree = Array.Find(Degrees, degree => Math.Round(levels, 1) >= degree.From).Words;
        string amount = Invariant($"{degree}, by {levels:0.0} of 255 levels of brightness");
        return (isMoved, levels < RoundingLevels) switch
        {
            (true, true) => "Apart from its size and position, the picture is as it was.",
            (true, false) => $"Apart from its size and position, the picture has {amount}.",
            _ => $"In all, the picture has {amount}.",
        };
    }
}
