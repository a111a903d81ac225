namespace ImageFilters;

/// <summary>BM3D on a tile's opponent channels, mirrored beyond the picture.</summary>
/// <param name="denoiser">The method itself.</param>
/// <param name="clippedSigma">The white noise whose bias near black and white is taken out afterwards.</param>
internal sealed unsafe class Bm3dKernel(Bm3dDenoiser denoiser, double clippedSigma = 0) : FilterKernel
{
    /// <summary>
    /// The result is made this far beyond the tile, so that the blocks on its edge have as many others over them as the rest.
    /// </summary>
    private const int Around = 2;

    protected override int Reach => Bm3dDenoiser.Reach + Around;

    /// <summary>Tiles start on multiples of 4, so that blocks lie on one grid across them.</summary>
    protected override TileShape ShapeFor(int margin) => new((256 - 2 * margin) & -4, 192, margin);

    protected override Planes Apply<V>(in Tile tile, Planes source, int around)
    {
        Opponent.FromRgb<V>(source, tile.Cover(tile.Margin));
        tile.MirrorEdges(source);
        Planes result = denoiser.Denoise<V>(tile, source, Around);
        Opponent.ToRgb<V>(result, tile.Cover(0));
        ClippedNoise.RemoveBias<V>(tile, result, (float)clippedSigma);
        return result;
    }
}
