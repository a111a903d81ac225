using System.Numerics;

namespace ImageFilters.Codecs;

/// <summary>The part of a PDF's graphics state that decides whether a mark shows, and where.</summary>
/// <param name="Map">From the content's space to the page's.</param>
/// <param name="Clip">Nothing outside it is painted.</param>
internal sealed record PaintState(Affine Map, PageBox Clip)
{
    /// <summary>The clip is no upright rectangle, and only lies within <see cref="Clip"/>.</summary>
    public bool HasShapedClip { get; init; }

    /// <summary>RGB, from 0 to 1. Null for a pattern, or a colour that cannot be worked out.</summary>
    public Vector3? Fill { get; init; } = Vector3.Zero;

    public PdfColours? FillSpace { get; init; } = PdfColours.Grey;

    public int TextMode { get; init; }

    public double FillOpacity { get; init; } = 1;

    public double StrokeOpacity { get; init; } = 1;

    public bool HasSoftMask { get; init; }

    /// <summary>On white paper, the blend modes Normal, Multiply and Darken all show a mark as it is, but only Normal hides what is beneath.</summary>
    public string BlendMode { get; init; } = "Normal";

    public bool FillsText => TextMode is not (1 or 3 or 5 or 7);

    public bool StrokesText => TextMode is 1 or 2 or 5 or 6;

    public bool ShowsPictureAsItIs =>
        FillOpacity >= 1 && !HasSoftMask && !HasShapedClip && BlendMode is "Normal" or "Compatible" or "Multiply" or "Darken";

    public bool HidesWhatIsBeneath => BlendMode is "Normal" or "Compatible";

    /// <summary>After the operator gs.</summary>
    public PaintState With(PdfValue settings) => this with
    {
        FillOpacity = settings["ca"].Number ?? FillOpacity,
        StrokeOpacity = settings["CA"].Number ?? StrokeOpacity,
        HasSoftMask = settings["SMask"].IsNull ? HasSoftMask : settings["SMask"].Dictionary is not null,
        BlendMode = settings["BM"].OneOrMore.FirstOrDefault()?.Name ?? BlendMode,
    };

    public PaintState Filling(PdfColours? space, double[] components) =>
        this with { FillSpace = space, Fill = space?.Components == components.Length ? space.ToRgb(components) : null };

    /// <summary>After a clip by a path, whose points are in the page's space.</summary>
    public PaintState ClippedTo(IReadOnlyList<(double X, double Y)> path)
    {
        const double Tolerance = 0.01;
        PageBox bounds = Around(path);
        (bool IsRight, bool IsTop)?[] corners = [.. path.Select(Corner).Distinct()];
        bool isRectangle = path.Count <= 5 && corners.Length == 4 && !corners.Contains(null);
        return this with { Clip = Clip.Within(bounds), HasShapedClip = HasShapedClip || !isRectangle };

        (bool, bool)? Corner((double X, double Y) point)
        {
            (bool isRight, bool isTop) = (bounds.Right - point.X < Tolerance, bounds.Top - point.Y < Tolerance);
            return (isRight || point.X - bounds.Left < Tolerance) && (isTop || point.Y - bounds.Bottom < Tolerance) ? (isRight, isTop) : null;
        }
    }

    public static PageBox Around(IReadOnlyList<(double X, double Y)> path) => path.Count == 0
        ? default
        : new PageBox(path.Min(point => point.X), path.Min(point => point.Y), path.Max(point => point.X), path.Max(point => point.Y));
}
