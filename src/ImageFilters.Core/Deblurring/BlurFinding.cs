namespace ImageFilters;

/// <summary>The best account that was found of a picture's camera shake or missed focus.</summary>
/// <param name="Kernel">Its shape at <paramref name="Place"/>.</param>
/// <param name="IsShake">False for a missed focus.</param>
/// <param name="Response">The curve under which the kernel explains the picture best.</param>
/// <param name="Place">Where in the picture it was estimated.</param>
/// <param name="Verdict">Whether it is safe to undo.</param>
internal sealed record BlurFinding(BlurKernel Kernel, bool IsShake, ToneResponse Response, Area Place, BlurVerdict Verdict)
{
    /// <summary>Whether it is clearly longer than wide, as no missed focus is.</summary>
    public bool IsElongated => Kernel.Spread.Most > 1.5 * Kernel.Spread.Least;
}

internal enum BlurVerdict
{
    /// <summary>The kernel explains the picture clearly better than softness does, all over it.</summary>
    Sure,

    /// <summary>It does not, so it may be wrong, and would then draw ripples and doubled edges.</summary>
    InDoubt,

    /// <summary>A part of the picture is sharp, so the blur is that of a background or of something that moved.</summary>
    PartlySharp,
}
