namespace ImageFilters;

/// <summary>Takes one finished row of a network's output: the channels of each cell in turn, from the area's left edge on.</summary>
internal unsafe delegate void RowReceiver(int y, float* cells, int channels);

/// <summary>
/// A 3x3 head, a U-Net of residual blocks, and a 3x3 tail for each kind of output.
/// tools/training/networks.py has the same layers, and weights_file.py beside it describes the file.
/// </summary>
internal sealed unsafe class Network
{
    private const uint Magic = 'I' | 'F' << 8 | 'N' << 16 | 'W' << 24;

    private readonly int[] blocks;
    private readonly List<Layer> body = [];
    private readonly Layer[] tails;

    public Network(Stream weights)
    {
        using var file = new BinaryReader(weights);
        if (file.ReadUInt32() != Magic)
        {
            throw new InvalidDataException("These are not a network's weights.");
        }

        (int levels, int tailCount) = (file.ReadInt32(), file.ReadInt32());
        blocks = [.. Enumerable.Range(0, levels).Select(_ => file.ReadInt32())];
        body.Add(new Convolution3x3(LayerWeights.Read(file), level: 0));
        ReadLevel(file, 0);
        tails = [.. Enumerable.Range(0, tailCount).Select(_ => new Convolution3x3(LayerWeights.Read(file), level: 0) { Source = body[^1] })];
    }

    /// <summary>One of the embedded networks, which is read when it is first used.</summary>
    public static Lazy<Network> Embedded(string name) => new(() => new Network(OpenEmbedded(name)));

    public static Stream OpenEmbedded(string name) =>
        typeof(Network).Assembly.GetManifestResourceStream($"{name}.bin") ?? throw new InvalidOperationException($"The weights of {name} are missing.");

    /// <summary>
    /// Computes an area of the output, from top to bottom. Each layer covers just what the later ones read of it, out to the picture's border,
    /// so the result is that of running the whole picture at once.
    /// </summary>
    public void Run<V>(PictureCells input, int tail, Area wanted, Scratch scratch, RowReceiver receive, CancellationToken cancellation)
        where V : unmanaged, ILanes<V>
    {
        int used = scratch.Used;
        float* workspace = scratch.Take<float>(body.Append(tails[tail]).Max(layer => layer.WorkspaceLength));
        FeatureRows output = Plan(input, tails[tail], wanted, scratch);
        for (int y = wanted.Top; y < wanted.Bottom; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            output.ComputeUpTo<V>(y + 1, workspace);
            receive(y, output.At(wanted.Left, y), output.Layer.Channels);
            output.ReleaseUpTo(y + 1);
        }

        scratch.Used = used;
    }

    private FeatureRows Plan(PictureCells input, Layer tail, Area wanted, Scratch scratch)
    {
        Area[] extents = [input.Extent(blocks.Length), .. new Area[blocks.Length - 1]];
        for (int level = 1; level < extents.Length; level++)
        {
            extents[level] = extents[level - 1].Halved();
        }

        Layer? SourceOf(Layer layer) => layer == body[0] ? input : layer.Source;
        Layer[] layers = [input, .. body, tail];
        Dictionary<Layer, Area> needs = new() { [tail] = wanted };
        Dictionary<Layer, FeatureRows> rows = [];
        for (int index = layers.Length - 1; index >= 0; index--)
        {
            Layer layer = layers[index];
            Area area = layer.Covering(needs[layer].Within(extents[layer.Level]));
            rows[layer] = new FeatureRows(layer, area);
            Need(SourceOf(layer), layer.Reads(area));
            Need(layer.Skip, area);
        }

        var pool = new RowPool(scratch, rows.Values.Max(own => own.RowLength));
        foreach (Layer layer in layers)
        {
            rows[layer].Connect(SourceOf(layer) is { } source ? rows[source] : null, layer.Skip is { } skip ? rows[skip] : null, pool);
        }

        return rows[tail];

        void Need(Layer? layer, Area area)
        {
            if (layer is not null)
            {
                needs[layer] = needs.TryGetValue(layer, out Area already) ? already.With(area) : area;
            }
        }
    }

    private void ReadLevel(BinaryReader file, int level)
    {
        ReadBlocks(file, level);
        if (level + 1 < blocks.Length)
        {
            Layer fine = body[^1];
            body.Add(new Halving(LayerWeights.Read(file), level + 1) { Source = fine });
            ReadLevel(file, level + 1);
            body.Add(new Doubling(LayerWeights.Read(file), level) { Source = body[^1], Skip = fine });
            ReadBlocks(file, level);
        }
    }

    private void ReadBlocks(BinaryReader file, int level)
    {
        for (int block = 0; block < blocks[level]; block++)
        {
            body.Add(new Convolution3x3(LayerWeights.Read(file), level, rectifies: true) { Source = body[^1] });
            body.Add(new Convolution3x3(LayerWeights.Read(file), level) { Source = body[^1], Skip = body[^2] });
        }
    }
}
