using System.Runtime.InteropServices;

namespace ImageFilters;

/// <summary>
/// Holds a network to the picture's tones. Removing damage hardly moves the mean of 16x16 pixels, so where a result has moved it
/// by more than the damage could, the network has met something that it does not know, and the picture's own pixels are put back.
/// </summary>
/// <param name="source">The picture that the network was given. A result may be larger by a whole factor.</param>
/// <param name="limit">How far a mean may move, in levels.</param>
internal sealed class ToneCheck(RasterImage source, double limit = ToneCheck.LeastLimit)
{
    /// <summary>What the rounding of a JPEG's means and the resampling of a hard edge can account for.</summary>
    private const double LeastLimit = 3.5;

    /// <summary>A window reaches one cell each way, and a share fades over one more.</summary>
    private const int Cell = ToneShiftKernel.Cell, Spread = 2;

    /// <summary>Where fading has not been enough after so many rounds, the correction is taken out altogether.</summary>
    private const int FadingRounds = 2;

    private readonly int across = TileShape.Parts(source.Width, Cell), down = TileShape.Parts(source.Height, Cell);

    public static ToneCheck For(RasterImage source, RepairPlan plan)
    {
        // Clipping biases noise by up to 0.4 sigma, and coarse colour noise does not average out. A JPEG rounds blue's mean by 2
        // coarsenesses.
        double damage = Math.Max(1.5 + 1.1 * plan.Noise, 2 * plan.Hints.Jpeg?.Coarseness ?? 0);

        // Steepening an edge from black to white carries light across it.
        return new(source, Math.Max(LeastLimit, damage) + 4 * plan.Sharpening);
    }

    /// <summary>Mends a result in its own samples.</summary>
    public void Apply(PixelLayout layout, byte[] result, ParallelOptions? parallel)
    {
        RasterImage visible = HiddenColour.Fill(source, parallel);
        for (int round = 0; ToneShiftKernel.Find(visible, new RasterImage(layout, result), limit, parallel) is { } shifts; round++)
        {
            // A shift s that is faded to s (2 - s / aim) never exceeds the aim, and is gone from twice that.
            double aim = round < FadingRounds ? 0.9 * limit : 0;
            float[] shares = Widened(Array.ConvertAll(shifts, shift => shift == 0 ? 1 : (float)Math.Max(0, 2 - shift / aim)));
            TileDriver.ForEach(layout.Height, parallel, (y, _) => FadeRow(visible, layout, result, shares, y));
        }
    }

    private float[] Widened(float[] shares)
    {
        float[] least = (float[])shares.Clone();
        for (int cell = 0; cell < shares.Length; cell++)
        {
            for (int y = Math.Max(0, cell / across - Spread); shares[cell] < 1 && y <= Math.Min(down - 1, cell / across + Spread); y++)
            {
                for (int x = Math.Max(0, cell % across - Spread); x <= Math.Min(across - 1, cell % across + Spread); x++)
                {
                    least[y * across + x] = Math.Min(least[y * across + x], shares[cell]);
                }
            }
        }

        return least;
    }

    [MethodImpl(HotLoop)]
    private void FadeRow(RasterImage visible, PixelLayout layout, byte[] result, float[] shares, int y)
    {
        int factor = layout.Width / visible.Width;
        (int upper, int lower, float downwards) = Between(y, down);
        bool fades = shares.AsSpan((upper * across)..((lower + 1) * across)).ContainsAnyExcept(1f);
        for (int x = 0; fades && x < layout.Width; x++)
        {
            (int left, int right, float rightwards) = Between(x, across);
            float share = float.Lerp(
                float.Lerp(shares[upper * across + left], shares[upper * across + right], rightwards),
                float.Lerp(shares[lower * across + left], shares[lower * across + right], rightwards),
                downwards);
            int from = (y / factor * visible.Width + x / factor) * layout.Channels, to = (y * layout.Width + x) * layout.Channels;
            for (int colour = 0; share < 1 && colour < layout.Colours; colour++)
            {
                Fade(to + colour, visible.SampleAt(from + colour), share);
            }
        }

        (int First, int Second, float Share) Between(int pixel, int cells)
        {
            float place = Math.Clamp((pixel + 0.5f) / (factor * Cell) - 0.5f, 0, cells - 1);
            return ((int)place, Math.Min((int)place + 1, cells - 1), place - (int)place);
        }

        void Fade(int at, int own, float share)
        {
            if (layout.BitDepth == 8)
            {
                result[at] = (byte)(float.Lerp(own, result[at], share) + 0.5f);
            }
            else
            {
                ref ushort sample = ref MemoryMarshal.Cast<byte, ushort>(result.AsSpan())[at];
                sample = (ushort)(float.Lerp(own, sample, share) + 0.5f);
            }
        }
    }
}
