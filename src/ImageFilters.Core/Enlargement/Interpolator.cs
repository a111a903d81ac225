namespace ImageFilters;

public enum Interpolation
{
    Pchip,
    Bilinear,
    Bicubic,
    Lanczos,

    /// <summary>Filters fitted to photographs, for factors 2 to 4 on the Center grid.</summary>
    Learned,
}

/// <summary>Makes the smooth enlargement that the Best Neighbor Filter then sharpens.</summary>
internal abstract unsafe class Interpolator
{
    /// <summary>How far from a source pixel its phases read.</summary>
    public abstract int Reach { get; }

    public static Interpolator Create(Interpolation method, EnlargementGrid grid) => method switch
    {
        Interpolation.Pchip => new PchipInterpolator(grid),
        Interpolation.Bilinear => LinearInterpolator.Bilinear(grid),
        Interpolation.Bicubic => LinearInterpolator.Bicubic(grid),
        Interpolation.Lanczos => LinearInterpolator.Lanczos(grid),
        Interpolation.Learned => new LearnedInterpolator(grid),
        _ => throw new ArgumentOutOfRangeException(nameof(method)),
    };

    /// <summary>Fills the given planes, unrounded: number phaseY * factor + phaseX is that phase of the tile.</summary>
    public abstract void Interpolate<V>(in Tile tile, Planes source, ReadOnlySpan<Planes> phases)
        where V : unmanaged, ILanes<V>;
}
