namespace ImageFilters;

/// <summary>
/// The pixels above a low threshold that are 8-connected, through such pixels, to one above a high threshold. It works on a bit a pixel.
/// </summary>
internal sealed unsafe class Hysteresis
{
    private const int WordBits = 64;

    /// <summary>The planes have an empty row above and below, and an empty word after each row.</summary>
    private readonly ulong[] weak, edges;
    private readonly int stride;

    public Hysteresis(FloatPicture values, float low, float high, ParallelOptions? parallel)
    {
        stride = (values.Width - 1) / WordBits + 2;
        weak = new ulong[stride * (values.Height + 2) + 2];
        edges = new ulong[weak.Length];
        TileDriver.ForEach(values.Height, parallel, (y, _) => Mark<PortableLanes>(values, y, low, high));
        Follow(parallel?.CancellationToken ?? default);
    }

    /// <summary>A bit for each of the 32 pixels from this one on.</summary>
    [MethodImpl(AggressiveInlining)]
    public uint EdgesFrom(int x, int y)
    {
        (int word, int bit) = (RowStart(y) + x / WordBits, x % WordBits);
        return (uint)(edges[word] >> bit | edges[word + 1] << 1 << (WordBits - 1 - bit));
    }

    private int RowStart(int y) => 1 + (y + 1) * stride;

    [MethodImpl(HotLoop)]
    private void Mark<V>(FloatPicture values, int y, float low, float high)
        where V : unmanaged, ILanes<V>
    {
        float* row = values.Row(0, y);
        for (int left = 0, word = RowStart(y); left < values.Width; left += WordBits, word++)
        {
            int count = Math.Min(WordBits, values.Width - left);
            ulong aboveLow = 0, aboveHigh = 0, inside = ulong.MaxValue >> (WordBits - count);
            for (int bit = 0; bit < count; bit += V.Count)
            {
                aboveLow |= (ulong)(V.Load(row + left + bit) > low).ToBits() << bit;
                aboveHigh |= (ulong)(V.Load(row + left + bit) > high).ToBits() << bit;
            }

            (weak[word], edges[word]) = (aboveLow & inside, aboveHigh & inside);
        }
    }

    /// <summary>
    /// Each word takes in the weak pixels that touch an edge. When one gains any, the words around it that were passed already are looked
    /// at again.
    /// </summary>
    [MethodImpl(HotLoop)]
    private void Follow(CancellationToken cancellation)
    {
        Stack<int> again = [];
        for (int next = RowStart(0); next < weak.Length - stride - 1; next++)
        {
            cancellation.ThrowIfCancellationRequested();
            int word = next;
            do
            {
                if (Grow(word))
                {
                    for (int near = 0; near < 9; near++)
                    {
                        int other = word + (near / 3 - 1) * stride + near % 3 - 1;
                        if (other <= next && other != word && weak[other] != edges[other])
                        {
                            again.Push(other);
                        }
                    }
                }
            }
            while (again.TryPop(out word));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private bool Grow(int word)
    {
        ulong open = weak[word] & ~edges[word];
        if (open == 0)
        {
            return false;
        }

        ulong gained = open & (Sideways(Column(word)) | Column(word - 1) >> (WordBits - 1) | Column(word + 1) << (WordBits - 1));
        for (ulong before = 0; gained != before;)
        {
            (before, gained) = (gained, open & Sideways(gained));
        }

        edges[word] |= gained;
        return gained != 0;

        static ulong Sideways(ulong bits) => bits | bits << 1 | bits >> 1;
    }

    [MethodImpl(AggressiveInlining)]
    private ulong Column(int word) => edges[word - stride] | edges[word] | edges[word + stride];
}
