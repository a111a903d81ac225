namespace ImageFilters;

/// <summary>
/// Denoises one scale of a pyramid. An 8x8 block cannot tell broad blotches from the picture, so the lowest frequencies
/// are taken from the denoised half-size picture: result + up(coarse - down(result)), with down a 2x2 mean and up bilinear.
/// </summary>
internal sealed unsafe class ScaleKernel(IPlaneDenoiser denoiser, FloatPicture? coarse, double clippedSigma = 0) : FilterKernel
{
    private const int MergeReach = 2;
    private const int Scales = 3;

    protected override int Reach => denoiser.Reach + MergeReach;

    /// <summary>The DCT denoiser at all three scales.</summary>
    public static RasterImage Dct(RasterImage image, NoiseModel noise, bool isFast, ParallelOptions? parallel)
    {
        using FloatPicture half = DenoiseHalved(HiddenColour.Fill(image, parallel), null, 1);
        return new ScaleKernel(new DctDenoiser(noise, 0, isFast), half, noise.WhiteSigma).Filter(image, parallel);

        FloatPicture DenoiseHalved(RasterImage source, FloatPicture? finer, int scale)
        {
            using FloatPicture noisy = HalvingKernel.Halve(source, finer, parallel);
            using FloatPicture? coarser = scale < Scales - 1 ? DenoiseHalved(source, noisy, scale + 1) : null;
            var kernel = new ScaleKernel(new DctDenoiser(noise, scale, isFast), coarser);
            return new FloatPicture(noisy.Width, noisy.Height, noisy.Channels).Filled(result => TileDriver.Run(noisy.Width, noisy.Height, new Reduced(kernel, noisy, result), parallel));
        }
    }

    /// <summary>BM3D at full size alone: its groups see further than a block, and coarser scales only lower its scores.</summary>
    public static RasterImage Bm3d(RasterImage image, NoiseModel noise, double alpha, ParallelOptions? parallel) =>
        new ScaleKernel(new Bm3dDenoiser(noise, alpha), null, noise.WhiteSigma).Filter(image, parallel);

    /// <summary>Tiles start on multiples of 4, so that blocks and 2x2 means lie on one grid across them.</summary>
    protected override TileShape ShapeFor(int margin) => new((256 - 2 * margin) & -4, 192, margin);

    protected override Planes Apply<V>(in Tile tile, Planes source, int around)
    {
        Opponent.FromRgb<V>(source, tile.Cover(tile.Margin));
        Planes result = Denoise<V>(tile, source);
        Opponent.ToRgb<V>(result, tile.Cover(0));
        for (int colour = 0; clippedSigma >= 1 && colour < result.Count; colour++)
        {
            Unclip<V>(result[colour], (float)clippedSigma, tile.Cover(0));
        }

        return result;
    }

    /// <summary>
    /// Noise cut off at black has a mean of up to 0.4 sigma, which would leave blacks grey, and likewise at white.
    /// At a distance m from the limit that bias is close to 0.4 sigma exp(-2.35 (m / sigma - 0.4)).
    /// </summary>
    [MethodImpl(HotLoop)]
    private static void Unclip<V>(float* plane, float sigma, (int Start, int End) range)
        where V : unmanaged, ILanes<V>
    {
        const float MostBias = 0.4f, Decay = -2.35f * Lanes.Log2E;
        for (nint i = range.Start; i < range.End; i += V.Count)
        {
            V level = V.Load(plane + i);
            V distance = V.Max(V.Min(level, 255f - level) * (1 / sigma) - MostBias, 0f);
            (level + V.Select(level < 127.5f, -MostBias * sigma, MostBias * sigma) * Lanes.Exp2(Decay * distance)).Store(plane + i);
        }
    }

    private Planes Denoise<V>(in Tile tile, Planes noisy)
        where V : unmanaged, ILanes<V>
    {
        tile.MirrorEdges(noisy);
        Planes result = denoiser.Denoise<V>(tile, noisy, MergeReach);
        for (int channel = 0; coarse is not null && channel < result.Count; channel++)
        {
            Merge<V>(tile, result[channel], coarse, channel);
        }

        return result;
    }

    [MethodImpl(HotLoop)]
    private static void Merge<V>(in Tile tile, float* plane, FloatPicture coarse, int channel)
        where V : unmanaged, ILanes<V>
    {
        // Each 2x2 cell is filled with its correction; (1 2 1)/4 both ways then makes that bilinear.
        float* correction = tile.NewPlane();
        int stride = tile.Stride, endX = Math.Min(tile.Width + MergeReach, tile.ImageWidth - tile.Left), endY = Math.Min(tile.Height + MergeReach, tile.ImageHeight - tile.Top);
        for (int y = Math.Max(-MergeReach, -tile.Top); y < endY; y += 2)
        {
            float* target = coarse.Row(channel, (tile.Top + y) / 2) + tile.Left / 2, fine = plane + tile.Offset(0, y), cell = correction + tile.Offset(0, y);
            for (nint x = Math.Max(-MergeReach, -tile.Left); x < endX; x += 2)
            {
                cell[x] = cell[x + 1] = cell[x + stride] = cell[x + stride + 1] = target[x >> 1] - HalvingKernel.Mean(fine + x, stride);
            }
        }

        tile.RepeatEdges(correction);
        Convolution.Separable<V>(tile, correction, [0.25f, 0.5f, 0.25f], 0);
        (int start, int end) = tile.Cover(0);
        for (nint i = start; i < end; i += V.Count)
        {
            V.Load(correction + i).AddTo(plane + i);
        }

        tile.Scratch.Used--;
    }

    private sealed class Reduced(ScaleKernel kernel, FloatPicture noisy, FloatPicture result) : ITileKernel
    {
        public TileShape Shape => kernel.ShapeFor(kernel.Reach);

        public void Run<V>(in Tile tile)
            where V : unmanaged, ILanes<V> => result.Write(tile, kernel.Denoise<V>(tile, noisy.Read(tile)));
    }
}
