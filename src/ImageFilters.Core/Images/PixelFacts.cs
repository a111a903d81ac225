namespace ImageFilters;

/// <summary>
/// What has become of a picture's pixels since they were read. Code decides by these, and never by the words of its history.
/// </summary>
internal sealed record PixelFacts
{
    public static PixelFacts AsRead { get; } = new();

    public bool IsChanged => IsMoved || HasNewValues;

    /// <summary>Pixels have been mixed with their neighbours, so the file's compression tables no longer describe their damage.</summary>
    public bool IsFiltered { get; private init; }

    /// <summary>How much tone curves have multiplied small differences of level, and so the file's damage.</summary>
    public double Gain { get; private init; } = 1;

    /// <summary>The quality of the JPEG whose lost detail a restorer has given back, for as long as the pixels hold that detail.</summary>
    public int? RepairedJpegQuality { get; init; }

    /// <summary>For as long as the pixels have the values that Optimize-ImageTone gave them.</summary>
    public NoiseBeforeCurve? NoiseBeforeCurve { get; init; }

    /// <summary>Made black and white on purpose, so a format that can stores it at one bit a pixel.</summary>
    public bool IsBilevel { get; init; }

    private bool IsMoved { get; init; }

    private bool HasNewValues { get; init; }

    /// <summary>After a crop, a quarter turn or a flip, which leave each pixel its value.</summary>
    public PixelFacts Moved() => this with { IsMoved = true };

    /// <summary>After a turn that has undone the earlier ones.</summary>
    public PixelFacts MovedBack() => this with { IsMoved = false };

    /// <summary>After a change of each pixel by itself.</summary>
    public PixelFacts Retoned(double gain) => this with { HasNewValues = true, Gain = Gain * gain, NoiseBeforeCurve = null };

    public PixelFacts Filtered() =>
        this with { HasNewValues = true, IsFiltered = true, RepairedJpegQuality = null, NoiseBeforeCurve = null };
}
