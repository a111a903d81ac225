namespace ImageFilters;

/// <summary>
/// Tells a blurred picture from one that is soft on purpose. A blur takes the finest detail out of every part, where a shallow depth of field
/// leaves some part with as much as any sharp picture has. So the measure is that of the sharpest blocks: the finest detail against that of half the frequency.
/// </summary>
internal sealed unsafe class SoftnessTest(RasterImage image, Correction correction, double coarseness) : SummingKernel(Bins)
{
    private const int Bins = 64, Block = 32, Reach = 2;
    private const double BinWidth = 0.005;

    /// <summary>In squared levels. It keeps the rounding in a flat block from passing for detail.</summary>
    private const double LeastEnergy = 4;

    /// <summary>A few sharp blocks in a large picture may be a date stamp or dust.</summary>
    private const double SharpestShare = 0.005;

    /// <summary>Photographs with a blur of one pixel measure up to the first. Nearly all that are in focus anywhere measure over the second.</summary>
    private const double BlurredRatio = 0.205, SharpRatio = 0.235;

    /// <summary>A coarse JPEG takes fine detail from sharp pictures too. The ratios fall by this power of its tables, from about quality 82 down.</summary>
    private const double HarmlessCoarseness = 0.35, CoarsenessPower = 0.18;

    public override TileShape Shape => new(7 * Block, 2 * Block, Reach);

    /// <summary>1 for a picture that is soft all over; 0 for one with a sharp part, or too small to tell.</summary>
    public double Measure(ParallelOptions? parallel)
    {
        double[] counts = Sum(image.Width, image.Height, parallel);
        double rest = SharpestShare * counts.Sum(), allowance = Math.Pow(Math.Max(1, coarseness / HarmlessCoarseness), CoarsenessPower);
        for (int bin = Bins - 1; bin >= 0; bin--)
        {
            if ((rest -= counts[bin]) < 0)
            {
                return Ramp.Of((bin + 0.5) * BinWidth * allowance, SharpRatio, BlurredRatio);
            }
        }

        return 0;
    }

    [MethodImpl(HotLoop)]
    protected override void Add<V>(in Tile tile, Span<double> sums)
    {
        float* luma = Luma.Of<V>(tile, correction.Read(tile, image));
        float* smoothAcross = tile.NewPlane(), smoothDown = tile.NewPlane(), counted = tile.NewInteriorPlane(Reach);
        nint stride = tile.Stride;
        (int start, int end) = tile.Cover(Reach);
        for (nint i = start; i < end; i += V.Count)
        {
            V half = 0.5f * V.Load(luma + i);
            (half + 0.25f * (V.Load(luma + i - 1) + V.Load(luma + i + 1))).Store(smoothAcross + i);
            (half + 0.25f * (V.Load(luma + i - stride) + V.Load(luma + i + stride))).Store(smoothDown + i);
        }

        for (int top = 0; top < tile.Height; top += Block)
        {
            for (int left = 0; left < tile.Width; left += Block)
            {
                V fine = 0f, coarse = 0f, pixels = 0f;
                for (int y = top; y < Math.Min(top + Block, tile.Height); y++)
                {
                    for (nint i = tile.Offset(left, y), last = i + Math.Min(Block, tile.Width - left); i < last; i += V.Count)
                    {
                        Differences(smoothDown + i, 1, out V fineX, out V coarseX);
                        Differences(smoothAcross + i, stride, out V fineY, out V coarseY);
                        V counts = V.Load(counted + i) > 0f;
                        fine += counts & (fineX * fineX + fineY * fineY);
                        coarse += counts & (coarseX * coarseX + coarseY * coarseY);
                        pixels += counts & 1f;
                    }
                }

                if (pixels.Sum() >= Block * Block / 4)
                {
                    sums[Math.Min((int)(Math.Sqrt(fine.Sum() / (coarse.Sum() + LeastEnergy * pixels.Sum())) / BinWidth), Bins - 1)]++;
                }
            }
        }
    }

    /// <summary>(1 -4 6 -4 1) / 16, and (1 0 -2 0 1) / 4.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Differences<V>(float* at, nint step, out V fine, out V coarse)
        where V : unmanaged, ILanes<V>
    {
        V twice = 2f * V.Load(at);
        coarse = 0.25f * (V.Load(at - 2 * step) + V.Load(at + 2 * step) - twice);
        fine = 0.25f * (coarse - (V.Load(at - step) + V.Load(at + step) - twice));
    }
}
