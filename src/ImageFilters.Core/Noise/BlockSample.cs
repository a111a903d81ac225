using System.Numerics;
namespace ImageFilters;

/// <summary>A few thousand blocks from all over a picture, without those that cannot show its noise.</summary>
internal sealed unsafe class BlockSample
{
    private const int Wanted = 6000;
    private const int BatchSize = 256;

    /// <summary>Blocks lie side by side in the lanes: these are the floats from a block's pixel to its next, and from one colour to the next.</summary>
    private const int Step = Lanes.MaxCount, Plane = Dct.Area * Step;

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
            float* samples = scratch.Take<float>(3 * Plane);
            for (int first = batch * BatchSize; first < Math.Min(blocks.Length, (batch + 1) * BatchSize); first += Lanes.MaxCount)
            {
                Span<SampledBlock?> lanes = blocks.AsSpan(first, Math.Min(Lanes.MaxCount, blocks.Length - first));
                for (int lane = 0; lane < lanes.Length; lane++)
                {
                    (int left, int top) = ((first + lane) % across * spacing, (first + lane) / across * spacing);
                    lanes[lane] = Read(left, top, (int*)samples + lane) ? new SampledBlock(left, top) : null;
                }

                if (Lanes.AreWide)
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

    /// <summary>Reads a block into one lane, unless it is partly hidden.</summary>
    private bool Read(int left, int top, int* lane)
    {
        fixed (byte* corner = &image.Samples[image.Layout.OffsetOf(left, top)])
        {
            return image.BitDepth == 8 ? Read(corner, lane) : Read((ushort*)corner, lane);
        }
    }

    [MethodImpl(HotLoop)]
    private bool Read<T>(T* corner, int* lane)
        where T : unmanaged, IBinaryInteger<T>
    {
        PixelLayout layout = image.Layout;
        (nint channels, nint colours, nint rowStep) = (layout.Channels, layout.Colours, layout.Width * layout.Channels);
        bool isHidden = false;
        for (int y = 0; y < Dct.Size; y++, corner += rowStep)
        {
            for (T* pixel = corner, end = corner + Dct.Size * channels; pixel < end; pixel += channels, lane += Step)
            {
                *lane = int.CreateTruncating(*pixel);
                if (colours == 3)
                {
                    (lane[Plane], lane[2 * Plane]) = (int.CreateTruncating(pixel[1]), int.CreateTruncating(pixel[2]));
                }

                if (channels > colours)
                {
                    isHidden |= T.IsZero(pixel[colours]);
                }
            }
        }

        return !isHidden;
    }

    /// <summary>Turns the lanes' samples into levels, and drops the blocks that are drawn, blank or mostly clipped.</summary>
    [MethodImpl(HotLoop)]
    private void Screen<V>(float* samples, Span<SampledBlock?> blocks)
        where V : unmanaged, ILanes<V>
    {
        (int colours, float white) = (image.Layout.Colours, image.Layout.MaxSample);
        float scale = 255f / white;
        for (int first = 0; first < blocks.Length; first += V.Count)
        {
            V clipped = 0f, repeated = 0f, largestStep = 0f;
            for (int k = 0; k < Dct.Area; k++)
            {
                // A pixel is compared with the one before it, and a row's first with the one above.
                int back = k == 0 ? 0 : k % Dct.Size == 0 ? Dct.Size * Step : Step;
                V step = 0f;
                for (float* at = samples + k * Step + first, end = at + colours * Plane; at < end; at += Plane)
                {
                    V sample = V.BitsAsNumber(V.Load(at)), level = sample * scale;
                    level.Store(at);
                    clipped += ((sample <= 0f) | (sample >= white)) & 1f;
                    step = V.Max(step, V.Abs(level - V.Load(at - back)));
                }

                repeated += (step <= 0f) & 1f;
                largestStep = V.Max(largestStep, step);
            }

            uint drawn = ((repeated > Dct.Area * 2 / 5) & (largestStep >= 32f)).ToBits();
            uint useless = drawn | ((largestStep <= 0f) | (clipped > colours * Dct.Area / 3)).ToBits();
            for (int lane = 0; lane < V.Count && first + lane < blocks.Length; lane++)
            {
                if ((useless >> lane & 1) != 0 && blocks[first + lane] is not null)
                {
                    Interlocked.Add(ref noiseless, (int)(drawn >> lane & 1));
                    blocks[first + lane] = null;
                }
            }
        }
    }

    [MethodImpl(HotLoop)]
    private void Analyse<V>(float* samples, Span<SampledBlock?> blocks)
        where V : unmanaged, ILanes<V>
    {
        Screen<V>(samples, blocks);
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
