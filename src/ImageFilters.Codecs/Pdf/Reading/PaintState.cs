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

    public TextStyle Text { get; init; } = new();

    public double LineWidth { get; init; } = 1;

    public double FillOpacity { get; init; } = 1;

    public double StrokeOpacity { get; init; } = 1;

    public bool HasSoftMask { get; init; }

    /// <summary>A transfer function changes the colours that are painted.</summary>
    public bool HasTransfer { get; init; }

    /// <summary>
    /// On white paper, the blend modes Normal, Multiply and Darken all show a mark as it is, but only Normal hides what is beneath.
    /// </summary>
    public string BlendMode { get; init; } = "Normal";

    public bool ShowsPictureAsItIs =>
        FillOpacity >= 1 && !HasSoftMask && !HasTransfer && !HasShapedClip
            && BlendMode is "Normal" or "Compatible" or "Multiply" or "Darken";

    public bool HidesWhatIsBeneath => BlendMode is "Normal" or "Compatible";

    private int FormDepth { get; init; }

    /// <summary>After the operator gs.</summary>
    public PaintState With(PdfValue settings) => this with
    {
        FillOpacity = settings["ca"].Number ?? FillOpacity,
        StrokeOpacity = settings["CA"].Number ?? StrokeOpacity,
        HasSoftMask = settings["SMask"].IsNull ? HasSoftMask : settings["SMask"].Dictionary is not null,
        HasTransfer = settings["TR2"].Or(settings["TR"]) is { IsNull: false } curves
            ? curves.OneOrMore.Any(curve => curve.Name is null)
            : HasTransfer,
        LineWidth = settings["LW"].Number ?? LineWidth,
        BlendMode = settings["BM"].OneOrMore.FirstOrDefault()?.Name ?? BlendMode,
    };

    /// <summary>At the start of a form that is drawn in this state.</summary>
    public PaintState Within(PdfValue form)
    {
        if (FormDepth == PdfLimits.NestedForms)
        {
            throw PdfLimits.Exceeded($"a page's forms draw each other in a cycle, or over {PdfLimits.NestedForms} levels deep");
        }

        Affine map = PdfMatrix.Of(form["Matrix"].Numbers).Then(Map);
        return this with { Map = map, Clip = PageBox.Of(form["BBox"])?.Mapped(map).Within(Clip) ?? Clip, FormDepth = FormDepth + 1 };
    }

    /// <summary>How a mark shows that is part of a transparency group, which is drawn in another state.</summary>
    public PaintState InGroup(PaintState outer) => this with
    {
        FillOpacity = Math.Min(FillOpacity, outer.FillOpacity),
        StrokeOpacity = Math.Min(StrokeOpacity, outer.FillOpacity),
        BlendMode = outer.HidesWhatIsBeneath ? BlendMode : outer.BlendMode,
    };

    public PaintState Filling(PdfColours? space, double[] components) =>
        this with { FillSpace = space, Fill = space?.Components == components.Length ? space.ToRgb(components) : null };

    /// <summary>After a clip by a path, whose points are in the page's space.</summary>
    public PaintState ClippedTo(IReadOnlyList<(double X, double Y)> path) =>
        this with { Clip = Clip.Within(Around(path)), HasShapedClip = HasShapedClip || !IsRectangle(path) };

    /// <summary>Whether a path is an upright rectangle.</summary>
    public static bool IsRectangle(IReadOnlyList<(double X, double Y)> path)
    {
        const double Tolerance = 0.01;
        PageBox bounds = Around(path);
        (bool IsRight, bool IsTop)?[] corners = [.. path.Select(Corner).Distinct()];
        return path.Count <= 5 && corners.Length == 4 && !corners.Contains(null);

        (bool, bool)? Corner((double X, double Y) point)
        {
            (bool isRight, bool isTop) = (bounds.Right - point.X < Tolerance, bounds.Top - point.Y < Tolerance);
            return (isRight || point.X - bounds.Left < Tolerance) && (isTop || point.Y - bounds.Bottom < Tolerance)
                ? (isRight, isTop)
                : null;
        }
    }

    public static PageBox Around(IReadOnlyList<(double X, double Y)> path) => path.Count == 0
        ? default
        : new PageBox(path.Min(point => point.X), path.Min(point => point.Y), path.Max(point => point.X), path.Max(point => point.Y));
}
