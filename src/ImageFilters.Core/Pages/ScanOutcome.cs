using ImageFilters.Sheets;

namespace ImageFilters;

/// <summary>What was done to a page.</summary>
internal sealed record ScanOutcome
{
    public bool IsPage { get; init; }

    /// <summary>The photographed sheet whose perspective was corrected, if any.</summary>
    public Sheet? Sheet { get; init; }

    /// <summary>Clockwise.</summary>
    public int QuarterTurns { get; init; }

    /// <summary>In degrees clockwise.</summary>
    public double Angle { get; init; }

    public bool IsCropped { get; init; }

    public bool IsWhitened { get; init; }

    public ScanColor Color { get; init; }

    public ImageStep ToStep() => new(
        "Optimize-Scan", ToWords(),
        ("Content", IsPage ? "Page" : "Photograph"), ("Rotate", 90 * QuarterTurns), ("Angle", Angle),
        ("Crop", IsCropped), ("Whiten", IsWhitened), ("Color", Color),
        ("Perspective", Sheet is not null), ("Corners", Sheet?.CornersAsText()), ("Confidence", Sheet?.RoundedConfidence));

    private StepWords ToWords()
    {
        string turn = QuarterTurns == 2 ? "half a turn" : $"a quarter turn to the {(QuarterTurns == 1 ? "right" : "left")}";
        (bool IsDone, string Brief, string Full)[] deeds =
        [
            (Sheet is not null, "corrected for perspective", "Cut the page out of the photograph and corrected its perspective."),
            (QuarterTurns != 0, "turned upright", $"Gave the page {turn}."),
            (Angle != 0, "straightened", FormattableString.Invariant($"Straightened it by {Math.Abs(Angle):0.0#} degrees.")),
            (IsCropped, "cropped", "Took off what lay around the sheet."),
            (IsWhitened, "whitened", "Whitened the paper."),
            (Color == ScanColor.Gray, "made grey", "Made it grey."),
            (Color == ScanColor.BlackAndWhite, "made black and white", "Made it black and white."),
        ];
        deeds = Array.FindAll(deeds, deed => deed.IsDone);
        if (deeds.Length > 0)
        {
            string sentences = string.Join(' ', deeds.Select(deed => deed.Full));
            return new StepWords(StepWords.List([.. deeds.Select(deed => deed.Brief)]), $"{sentences}");
        }

        return IsPage
            ? new StepWords("needed nothing", $"The page needed nothing.")
            : new StepWords("left as it is", $"It does not look like a page, so it was left as it is.");
    }
}
