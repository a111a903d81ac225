using System.Numerics;

namespace ImageFilters;

/// <summary>
/// The graph of every 3x3 window of a tile. Its nine pixels are nodes, numbered in row order, and any two are linked if their RGB distance
/// is below a threshold. Neighbouring windows share their pairs: 12 offsets a pixel cover all 36.
/// </summary>
internal readonly unsafe struct LocalGraph
{
    public const int Nodes = 9;
    public const int Centre = 4;
    public const int Pairs = 36;

    /// <summary>The offsets that point forwards in row order, within two pixels.</summary>
    private const int Offsets = 12;

    private readonly Tile tile;
    private readonly BitPlane* links;
    private readonly BitPlane* connected;
    private readonly float** weights;

    private LocalGraph(in Tile tile, bool isWeighed)
    {
        this.tile = tile;
        links = tile.Scratch.Take<BitPlane>(Offsets + Nodes);
        connected = links + Offsets;
        for (int i = 0; i < Offsets + Nodes; i++)
        {
            links[i] = new BitPlane(tile);
        }

        Whole = new BitPlane(tile);
        weights = isWeighed ? (float**)tile.Scratch.Take<nint>(Centre) : null;
        for (int i = 0; isWeighed && i < Centre; i++)
        {
            weights[i] = tile.NewPlane();
        }
    }

    /// <summary>The windows in which every node is connected.</summary>
    public BitPlane Whole { get; }

    /// <summary>The papers' regression of the best threshold on the noise.</summary>
    public static double ThresholdFor(double sigma) => 4.59 * sigma + 11.16;

    /// <summary>Builds the graphs of the tile's windows and of those up to <paramref name="around"/> pixels beyond it.</summary>
    public static LocalGraph Build<V>(in Tile tile, Planes source, double threshold, int around, double? alpha = null)
        where V : unmanaged, ILanes<V>
    {
        var graph = new LocalGraph(tile, isWeighed: alpha is not null);
        graph.Link<V>(source, (float)(threshold * threshold), (float)(-Lanes.Log2E / (2 * alpha * alpha) ?? 0), around + 1);
        graph.Connect(around);
        return graph;
    }

    /// <summary>
    /// Where an alpha was given, a plane of exp(-distance / (2 alpha^2)) from each pixel to one of the four nodes after the centre.
    /// </summary>
    public float* Weights(int node) => weights[node - Centre - 1];

    /// <summary>Where a node lies, from its window's centre.</summary>
    public int OffsetOf(int node) => tile.Offset(node % 3 - 1, node / 3 - 1);

    /// <summary>The windows in which a node is linked to the centre through any chain.</summary>
    public BitPlane Connected(int node) => connected[node];

    /// <summary>A plane with the number of links within each window's central component.</summary>
    [MethodImpl(HotLoop)]
    public float* CountLinks<V>(int around)
        where V : unmanaged, ILanes<V>
    {
        // The count is kept in binary, a bit plane a digit, and each link ripples through it as a carry.
        const int Digits = 6;
        BitPlane* digits = stackalloc BitPlane[Digits];
        for (int digit = 0; digit < Digits; digit++)
        {
            digits[digit] = new BitPlane(tile);
        }

        (int start, int end) = tile.Cover(around);
        Span<Vector<ulong>> count = stackalloc Vector<ulong>[Digits];
        for (int word = start >> 6; word * BitPlane.WordBits < end; word += Vector<ulong>.Count)
        {
            count.Clear();
            for (int from = 0; from < Nodes; from++)
            {
                for (int to = from + 1; to < Nodes; to++)
                {
                    Vector<ulong> carry = Links(from, to).Words(word, OffsetOf(from)) & connected[from].Words(word, 0);
                    for (int digit = 0; digit < Digits; digit++)
                    {
                        (count[digit], carry) = (count[digit] ^ carry, count[digit] & carry);
                    }
                }
            }

            for (int digit = 0; digit < Digits; digit++)
            {
                digits[digit].SetWords(word, count[digit]);
            }
        }

        float* counts = tile.NewPlane();
        for (nint i = start; i < end; i += V.Count)
        {
            V number = 0f;
            for (int digit = Digits - 1; digit >= 0; digit--)
            {
                number += number + (digits[digit].Mask<V>(i) & 1f);
            }

            number.Store(counts + i);
        }

        return counts;
    }

    /// <summary>The links between two nodes, at the position of <paramref name="from"/>, which is the earlier.</summary>
    [MethodImpl(AggressiveInlining)]
    private BitPlane Links(int from, int to) => links[(to / 3 - from / 3) * 5 + to % 3 - from % 3 - 1];

    /// <summary>
    /// Offset number 5 dy + dx - 1 has the links to the pixel dx along and dy down. The weights are made here, where their slow roots
    /// overlap with other work.
    /// </summary>
    [MethodImpl(HotLoop)]
    private void Link<V>(Planes source, float squaredThreshold, float decay, int around)
        where V : unmanaged, ILanes<V>
    {
        (int start, int end) = tile.Cover(around);
        BitPlane* planes = links;
        float** weighed = weights;
        V limit = squaredThreshold, scale = decay;
        for (nint i = start, stride = tile.Stride; i < end; i += V.Count)
        {
            var pixel = Colour<V>.Load(source, i);
            nint below = i + stride, further = below + stride;
            V right = pixel.SquaredDistance(source, i + 1), belowLeft = pixel.SquaredDistance(source, below - 1);
            V straight = pixel.SquaredDistance(source, below), belowRight = pixel.SquaredDistance(source, below + 1);
            planes[0].SetBits<V>(i, V.BitsBelow(right, limit));
            planes[3].SetBits<V>(i, V.BitsBelow(belowLeft, limit));
            planes[4].SetBits<V>(i, V.BitsBelow(straight, limit));
            planes[5].SetBits<V>(i, V.BitsBelow(belowRight, limit));
            (right, belowLeft, straight, belowRight) = (V.Sqrt(right), V.Sqrt(belowLeft), V.Sqrt(straight), V.Sqrt(belowRight));
            planes[1].SetBits<V>(i, V.BitsBelow(pixel.SquaredDistance(source, i + 2), limit));
            planes[2].SetBits<V>(i, V.BitsBelow(pixel.SquaredDistance(source, below - 2), limit));
            planes[6].SetBits<V>(i, V.BitsBelow(pixel.SquaredDistance(source, below + 2), limit));
            planes[7].SetBits<V>(i, V.BitsBelow(pixel.SquaredDistance(source, further - 2), limit));
            planes[8].SetBits<V>(i, V.BitsBelow(pixel.SquaredDistance(source, further - 1), limit));
            planes[9].SetBits<V>(i, V.BitsBelow(pixel.SquaredDistance(source, further), limit));
            planes[10].SetBits<V>(i, V.BitsBelow(pixel.SquaredDistance(source, further + 1), limit));
            planes[11].SetBits<V>(i, V.BitsBelow(pixel.SquaredDistance(source, further + 2), limit));
            if (weighed is not null)
            {
                Lanes.Exp2(scale * right).Store(weighed[0] + i);
                Lanes.Exp2(scale * belowLeft).Store(weighed[1] + i);
                Lanes.Exp2(scale * straight).Store(weighed[2] + i);
                Lanes.Exp2(scale * belowRight).Store(weighed[3] + i);
            }
        }
    }

    /// <summary>
    /// Takes the nodes out one by one, linking the neighbours of each to one another, until only the centre is left. Put back in reverse,
    /// a node is connected if it has a link to a connected one. Nodes are counted from the centre here, so that it is the one that stays.
    /// </summary>
    [MethodImpl(HotLoop)]
    private void Connect(int around)
    {
        BitPlane* pairs = stackalloc BitPlane[Pairs];
        int* offsets = stackalloc int[Pairs];
        for (int later = 1, pair = 0; later < Nodes; later++)
        {
            for (int earlier = 0; earlier < later; earlier++, pair++)
            {
                (int first, int second) = ((Centre + earlier) % Nodes, (Centre + later) % Nodes);
                pairs[pair] = Links(Math.Min(first, second), Math.Max(first, second));
                offsets[pair] = OffsetOf(Math.Min(first, second));
            }
        }

        BitBlock* linked = stackalloc BitBlock[Pairs], reached = stackalloc BitBlock[Nodes];
        reached[0] = BitBlock.AllSet;
        (int start, int end) = tile.Cover(around);
        for (int word = start >> 6; word * BitPlane.WordBits < end; word += BitBlock.Words)
        {
            for (int pair = 0; pair < Pairs; pair++)
            {
                linked[pair] = pairs[pair].Block(word, offsets[pair]);
            }

            // Each node's links to the earlier ones lie together, and the nodes one after another.
            BitBlock* own = linked + Pairs;
            for (int node = Nodes - 1; node > 0; node--)
            {
                own -= node;
                BitBlock* link = linked;
                for (nint later = 1; later < node; later++)
                {
                    BitBlock through = own[later];
                    for (BitBlock* earlier = own; earlier < own + later; earlier++, link++)
                    {
                        link->AddCommon(*earlier, through);
                    }
                }
            }

            BitBlock whole = BitBlock.AllSet;
            connected[Centre].SetBlock(word, whole);
            for (int node = 1; node < Nodes; node++)
            {
                BitBlock isReached = default;
                for (BitBlock* earlier = reached; earlier < reached + node; earlier++, own++)
                {
                    isReached.AddCommon(*earlier, *own);
                }

                whole &= reached[node] = isReached;
                connected[(Centre + node) % Nodes].SetBlock(word, isReached);
            }

            Whole.SetBlock(word, whole);
        }
    }
}
