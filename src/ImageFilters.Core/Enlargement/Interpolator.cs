namespace ImageFilters;

public enum Interpolation
{
    Pchip,
    Bilinear,
    Bicubic,
    Lanczos,

    /// <summary>Edge-directed, like the next two: for factors 2, 4 and 8 on the Corner grid.</summary>
    Nedi,
    INedi,
    Icbi,

    /// <summary>A network trained on photographs and print, for factors 2 to 4 on the Center grid.</summary>
    Learned,

    /// <summary>
    /// A windowed sinc that is a little sharper than Lanczos. It does not keep the source's pixels, even on the Corner grid.
    /// </summary>
    SharpSinc,
}

/// <summary>Makes the smooth enlargement that the Best Neighbor Filter then sharpens.</summary>
internal abstract unsafe class Interpolator : IDisposable
{
    /// <summary>How far from a source pixel its phases read.</summary>
    public abstract int Reach { get; }

    public static Interpolator Create(
        Interpolation method, EnlargementGrid grid, RasterImage image, EnlargerHints hints, ParallelOptions? parallel) => method switch
        {
            Interpolation.Pchip => new PchipInterpolator(grid),
            Interpolation.Bilinear => LinearInterpolator.Bilinear(grid),
            Interpolation.Bicubic => LinearInterpolator.Bicubic(grid),
            Interpolation.Lanczos => LinearInterpolator.Lanczos(grid),
            Interpolation.SharpSinc => LinearInterpolator.SharpSinc(grid),
            Interpolation.Nedi => new EdgeDirectedInterpolator(image, grid.Factor, new NediRule(), parallel),
            Interpolation.INedi => new EdgeDirectedInterpolator(image, grid.Factor, new INediRule(), parallel),
            Interpolation.Icbi => new EdgeDirectedInterpolator(image, grid.Factor, new IcbiRule(), parallel),
            Interpolation.Learned => new LearnedInterpolator(image, grid.Factor, hints, parallel?.CancellationToken ?? default),
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };

    public virtual TileShape ShapeFor(int margin, int factor) =>
        TileShape.Reaching(margin) with { Height = Math.Max(4 * margin, 64 / factor) };

    /// <summary>Fills the given planes, unrounded: number phaseY * factor + phaseX is that phase of the tile.</summary>
    public abstract void Interpolate<V>(in Tile tile, Planes source, ReadOnlySpan<Planes> phases)
        where V : unmanaged, ILanes<V>;

    public virtual void Dispose()
    {
    }
}
