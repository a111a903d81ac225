using System.Numerics;

namespace ImageFilters;

/// <summary>A few thousand blocks from all over a picture, numbered in row order.</summary>
internal sealed unsafe class BlockSample : IDisposable
{
    private const int Wanted = 6000;
    private const int BatchSize = 256;
    private const int Step = BlockEnergies.Step, Plane = BlockEnergies.Plane;

    private readonly RasterImage image;
    private readonly int spacing, across;

    public BlockSample(RasterImage image, ParallelOptions? parallel)
    {
        this.image = image;

        // An odd spacing meets a JPEG's block grid at every offset alike.
        spacing = Math.Max(1, (int)Math.Round(Math.Sqrt((double)image.Layout.Pixels / Wanted))) | 1;
        across = Math.Max(0, (image.Width - Dct.Size + spacing) / spacing);
        bool[] isUseful = new bool[across * Math.Max(0, (image.Height - Dct.Size + spacing) / spacing)];
        Energies = new BlockEnergies(isUseful.Length);
        TileDriver.ForEach((isUseful.Length + BatchSize - 1) / BatchSize, parallel, (batch, scratch) =>
        {
            float* samples = scratch.Take<float>(3 * Plane);
            for (int first = batch * BatchSize; first < Math.Min(isUseful.Length, (batch + 1) * BatchSize); first += Step)
            {
                Span<bool> lanes = isUseful.AsSpan(first, Math.Min(Step, isUseful.Length - first));
                if (Lanes.AreWide)
                {
                    Analyse<WideLanes>(first, samples, lanes);
                }
                else
                {
                    Analyse<PortableLanes>(first, samples, lanes);
                }
            }
        });
        Blocks = NumbersOf(isUseful);
    }

    /// <summary>The numbers of those that can show the picture's noise.</summary>
    public int[] Blocks { get; }

    public BlockEnergies Energies { get; }

    public void Dispose() => Energies.Dispose();

    [MethodImpl(HotLoop)]
    private static int[] NumbersOf(bool[] isUseful)
    {
        List<int> numbers = new(isUseful.Length);
        for (int block = 0; block < isUseful.Length; block++)
        {
            if (isUseful[block])
            {
                numbers.Add(block);
            }
        }

        return [.. numbers];
    }

    [MethodImpl(HotLoop)]
    private void Analyse<V>(int first, float* samples, Span<bool> isUseful)
        where V : unmanaged, ILanes<V>
    {
        for (int lane = 0; lane < isUseful.Length; lane++)
        {
            (int left, int top) = ((first + lane) % across * spacing, (first + lane) / across * spacing);
            fixed (byte* corner = &image.Samples[image.Layout.OffsetOf(left, top)])
            {
                isUseful[lane] = image.BitDepth == 8 ? Read(corner, (int*)samples + lane) : Read((ushort*)corner, (int*)samples + lane);
            }
        }

        Screen<V>(samples, isUseful);
        Energies.Measure<V>(first, samples, image.Layout.Colours);
    }

    /// <summary>Reads a block into one lane, and says whether all of it is visible.</summary>
    [MethodImpl(HotLoop)]
    private bool Read<T>(T* row, int* lane)
        where T : unmanaged, IBinaryInteger<T>
    {
        PixelLayout layout = image.Layout;
        (nint channels, nint colours, nint rowStep) = (layout.Channels, layout.Colours, layout.Width * layout.Channels);
        bool isHidden = false;
        for (int y = 0; y < Dct.Size; y++, row += rowStep, lane += Dct.Size * Step)
        {
            for (nint colour = 0; colour < colours; colour++)
            {
                ReadFour(row + colour, channels, lane + colour * Plane);
                ReadFour(row + colour + 4 * channels, channels, lane + colour * Plane + 4 * Step);
            }

            for (nint x = 0; channels > colours && x < Dct.Size; x++)
            {
                isHidden |= T.IsZero(row[x * channels + colours]);
            }
        }

        return !isHidden;

        [MethodImpl(AggressiveInlining)]
        static void ReadFour(T* sample, nint step, int* lane) => (*lane, lane[Step], lane[2 * Step], lane[3 * Step]) =
            (int.CreateTruncating(*sample), int.CreateTruncating(sample[step]),
                int.CreateTruncating(sample[2 * step]), int.CreateTruncating(sample[3 * step]));
    }

    /// <summary>Turns the lanes' samples into levels, and drops the blocks that are drawn, blank or mostly clipped.</summary>
    [MethodImpl(HotLoop)]
    private void Screen<V>(float* samples, Span<bool> isUseful)
        where V : unmanaged, ILanes<V>
    {
        (int colours, float white) = (image.Layout.Colours, image.Layout.MaxSample);
        float scale = 255f / white;
        for (int first = 0; first < isUseful.Length; first += V.Count)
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
            for (int lane = 0; lane < V.Count && first + lane < isUseful.Length; lane++)
            {
                isUseful[first + lane] &= (useless >> lane & 1) == 0;
            }
        }
    }
}
