using System.Numerics;
using System.Runtime.Intrinsics;

namespace ImageFilters;

/// <summary>A few thousand blocks from all over a picture, without those that cannot show its noise.</summary>
internal sealed unsafe class BlockSample
{
    private const int Wanted = 6000;
    private const int BatchSize = 256;

    private readonly RasterImage image;
    private int noiseless;

    public BlockSample(RasterImage image, ParallelOptions? parallel)
    {
        this.image = image;

        // An odd spacing meets a JPEG's block grid at every offset alike.
        int spacing = Math.Max(1, (int)Math.Round(Math.Sqrt((double)image.Layout.Pixels / Wanted))) | 1;
        int across = (image.Width - Dct.Size + spacing) / spacing, down = (image.Height - Dct.Size + spacing) / spacing;
        var blocks = new SampledBlock?[Math.Max(0, across) * Math.Max(0, down)];
        TileDriver.ForEach((blocks.Length + BatchSize - 1) / BatchSize, parallel, (batch, scratch) =>
        {
            float* samples = scratch.Take<float>(3 * Dct.Area * Lanes.MaxCount);
            for (int first = batch * BatchSize; first < Math.Min(blocks.Length, (batch + 1) * BatchSize); first += Lanes.MaxCount)
            {
                Span<SampledBlock?> lanes = blocks.AsSpan(first, Math.Min(Lanes.MaxCount, blocks.Length - first));
                for (int lane = 0; lane < lanes.Length; lane++)
                {
                    (int left, int top) = ((first + lane) % across * spacing, (first + lane) / across * spacing);
                    lanes[lane] = Read(left, top, samples + lane) ? new SampledBlock(left, top) : null;
                }

                if (Vector512.IsHardwareAccelerated)
                {
                    Analyse<WideLanes>(samples, lanes);
                }
                else
                {
                    Analyse<PortableLanes>(samples, lanes);
                }
            }
        });
        Blocks = [.. blocks.OfType<SampledBlock>()];
    }

    public SampledBlock[] Blocks { get; }

    /// <summary>True for screenshots and line art: over a quarter of the blocks with detail have sharp steps between exactly equal pixels.</summary>
    public bool IsDrawn => 3 * noiseless > Blocks.Length;

    /// <summary>Reads a block into one lane. It is of no use if it is partly hidden, mostly clipped, or without noise.</summary>
    private bool Read(int left, int top, float* lane)
    {
        fixed (byte* corner = &image.Samples[image.Layout.OffsetOf(left, top)])
        {
            return image.BitDepth == 8 ? Read(corner, lane) : Read((ushort*)corner, lane);
        }
    }

    [MethodImpl(HotLoop)]
    private bool Read<T>(T* corner, float* lane)
        where T : unmanaged, IBinaryInteger<T>
    {
        PixelLayout layout = image.Layout;
        (int channels, int colours, int white) = (layout.Channels, layout.Colours, layout.MaxSample);
        float scale = 255f / white;
        (nint rowStep, bool hasAlpha) = (layout.Width * channels, layout.HasAlpha);
        int clipped = 0, repeated = 0, largestStep = 0;
        T* previous = corner;
        for (int y = 0; y < Dct.Size; y++, previous = corner, corner += rowStep)
        {
            for (T* pixel = corner; pixel < corner + Dct.Size * channels; previous = pixel, pixel += channels, lane += Lanes.MaxCount)
            {
                if (hasAlpha && T.IsZero(pixel[colours]))
                {
                    return false;
                }

                int step = 0;
                for (nint colour = 0; colour < colours; colour++)
                {
                    int sample = int.CreateTruncating(pixel[colour]), difference = sample - int.CreateTruncating(previous[colour]);
                    lane[colour * (Dct.Area * Lanes.MaxCount)] = sample * scale;
                    clipped += (uint)(sample - 1) >= (uint)(white - 1) ? 1 : 0;

                    // The sign of noise is a branch that no processor can predict, so the magnitude is taken without one.
                    step |= (difference ^ (difference >> 31)) - (difference >> 31);
                }

                repeated += step == 0 ? 1 : 0;
                largestStep |= step;
            }
        }

        bool isDrawn = repeated > Dct.Area * 2 / 5 && largestStep * scale >= 32;
        if (isDrawn)
        {
            Interlocked.Increment(ref noiseless);
        }

        return !isDrawn && largestStep > 0 && clipped <= colours * Dct.Area / 3;
    }

    [MethodImpl(HotLoop)]
    private void Analyse<V>(float* samples, Span<SampledBlock?> blocks)
        where V : unmanaged, ILanes<V>
    {
        const int Step = Lanes.MaxCount, Plane = Dct.Area * Step;
        Planes planes = image.Layout.Colours == 1 ? new(samples) : new(samples, samples + Plane, samples + 2 * Plane);
        Opponent.FromRgb<V>(planes, (0, Plane));
        float* sums = stackalloc float[SampledBlock.SumCount * Step];
        float* red = sums + SampledBlock.RgbAt * Step;
        var rgbSums = new Planes(red, red + Step, red + 2 * Step);
        for (int lane = 0; lane < Step; lane += V.Count)
        {
            for (int channel = 0; channel < planes.Count; channel++)
            {
                float* block = planes[channel] + lane;
                for (int line = 0; line < Dct.Size; line++)
                {
                    Dct.Forward<V>(block + line * Dct.Size * Step, Step, block + line * Dct.Size * Step, Step);
                }

                for (int line = 0; line < Dct.Size; line++)
                {
                    Dct.Forward<V>(block + line * Step, Dct.Size * Step, block + line * Step, Dct.Size * Step);
                }

                for (int k = 1; k < Dct.Area; k++)
                {
                    Lanes.Square(V.Load(block + k * Step)).AddTo(sums + ((NoiseSpectrum.HalfOf(k) * 3 + channel) * NoiseSpectrum.Bands + NoiseSpectrum.BandOf[k]) * Step + lane);
                }
            }

            for (int k = 1; k < Dct.Area && planes.Count == 3; k++)
            {
                Colour<V> rgb = Opponent.ToRgb(Colour<V>.Load(planes, k * Step + lane));
                (Colour<V>.Load(rgbSums, lane) + new Colour<V>(rgb.R * rgb.R, rgb.G * rgb.G, rgb.B * rgb.B)).Store(rgbSums, lane);
            }
        }

        for (int lane = 0; lane < blocks.Length; lane++)
        {
            if (blocks[lane] is { } block)
            {
                block.Level = Math.Clamp((int)(samples[lane] / Dct.Size * NoiseModel.Levels / 256), 0, NoiseModel.Levels - 1);
                Span<float> own = block.All;
                for (int sum = 0; sum < own.Length; sum++)
                {
                    own[sum] = sums[sum * Step + lane];
                }
            }
        }
    }
}
