using System.Text.Json.Serialization;

namespace ImageFilters.Cmdlets;

/// <summary>What has become of a picture or a source, in the order of the page's list.</summary>
internal enum RowKind
{
    Failed,
    Changed,
    Blank,
    LeftAsItIs,
    NeededNothing,
    LeftOut,
}

/// <summary>How much of a picture the page can show, beyond its thumbnail.</summary>
internal enum Detail
{
    None,
    Reduced,
    Full,
}

/// <summary>
/// One row of a report: a picture, or a source that gave none. It holds no pixels, so a run keeps all of them.
/// As JSON it is the Row of Page/data.js.
/// </summary>
/// <param name="Label">What messages call its source.</param>
/// <param name="Kind">Where the list counts it.</param>
/// <param name="Brief">What has become of it, in a few words.</param>
internal sealed record ReportRow([property: JsonIgnore] string Label, RowKind Kind, string Brief)
{
    /// <summary>Null for a row about a whole source, such as its only picture.</summary>
    [JsonIgnore]
    public PageId? Page { get; init; }

    /// <summary>Such as ", page 2 of 3".</summary>
    [JsonIgnore]
    public string Suffix { get; init; } = "";

    /// <summary>How much a look at it is worth, among the rows of its kind.</summary>
    [JsonIgnore]
    public double Risk { get; init; }

    /// <summary>Of two rows, the one with the lower rank stands higher in the list, and gets its detail first.</summary>
    [JsonIgnore]
    public (RowKind, double) Rank => (Kind, -Risk);

    [JsonIgnore]
    public StoredPicture? Stored { get; init; }

    public string Name { get; init; } = "";

    /// <summary>Null where the source is no file, and so cannot be marked.</summary>
    public string? Path => System.IO.Path.IsPathFullyQualified(Label) ? Label : null;

    /// <summary>Why it failed or was left out.</summary>
    public string? Cause { get; init; }

    public StepAccount[] Steps { get; init; } = [];

    /// <summary>Sentences of the report's own, which follow those of the steps.</summary>
    public string[] Notes { get; init; } = [];

    /// <summary>In levels; null where the original is gone.</summary>
    public double? Change { get; init; }

    /// <summary>What Repair-Image found. The page sorts by it, and leaves it to the step to name it.</summary>
    public double? Noise { get; init; }

    public bool IsMarked { get; init; }

    public PictureView? View { get; init; }

    public int? Thumbnail { get; init; }

    public Detail Detail { get; init; }

    public StoredLayer[] Layers { get; init; } = [];
}

/// <summary>One step in the words that -Verbose gives, and with the values that History gives.</summary>
internal sealed record StepAccount(string Command, string Words, string Values, bool IsIdle);

/// <summary>What the viewer must know of a result, besides its pixels.</summary>
internal sealed record PictureView(int Width, int Height, OriginalView? Original, Spot[] Spots, BlurView? Blur);

/// <param name="Width">As it was read.</param>
/// <param name="Height">As it was read.</param>
/// <param name="ToResult">The map from its pixels to the result's, as a 3x3 matrix by rows.</param>
/// <param name="IsMoved">The result does not lie as the original did.</param>
/// <param name="IsCut">Some of it is outside the result.</param>
internal sealed record OriginalView(int Width, int Height, double[] ToResult, bool IsMoved, bool IsCut);

/// <summary>The middle of a place in the result that is worth a look.</summary>
internal sealed record Spot(string Name, double X, double Y);

/// <summary>The shape of a blur that was undone, as a data URL.</summary>
internal sealed record BlurView(string Picture, int Side, bool IsShake);
