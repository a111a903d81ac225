namespace ImageFilters;

/// <summary>
/// A small network that says of a grey patch whether it shows print, and which way up: four convolutions without padding,
/// the mean over the patch, and one more layer. tools/training/train_upright.py has the same layers.
/// </summary>
internal sealed unsafe class PrintNetwork
{
    public const int Side = 48;

    /// <summary>Classes 0 to 3 are print that needs so many quarter turns clockwise.</summary>
    public const int NoPrint = 4;

    /// <summary>After the classes: the probability that the print is mirrored, were that as common as not.</summary>
    public const int Mirrored = 5;

    private const double MirroredInTraining = 0.3;

    /// <summary>In levels: it keeps a flat patch's noise small when the patch is divided by its deviation.</summary>
    private const float DeviationFloor = 2;

    /// <summary>The floats of the largest matrix between two layers, with room for the product's extra rows.</summary>
    private const int Room = 1 << 15;

    private static readonly int[] Strides = [2, 2, 1, 2, 1];
    private static readonly Lazy<PrintNetwork> Embedded = new(() => new PrintNetwork(Network.OpenEmbedded("upright")));

    private readonly (LayerWeights Shape, Matrix Weights, Matrix Biases)[] layers;

    private PrintNetwork(Stream weights)
    {
        using var file = new BinaryReader(weights);
        layers = [.. Strides.Select(_ => LayerWeights.Read(file)).Select(layer => (
            layer,
            Matrix.Of(layer.Side * layer.Side * layer.Inputs, layer.Outputs, row => layer.From(0, row)),
            Matrix.Of(1, layer.Outputs, _ => layer.Biases)))];
    }

    /// <summary>The probability of each class.</summary>
    public static double[] Classify(ReadOnlySpan<float> patch, Scratch scratch)
    {
        float* values = scratch.Take<float>(Room), windows = scratch.Take<float>(Room);
        Normalise(patch, values);
        if (Lanes.AreWide)
        {
            Embedded.Value.Run<WideLanes>(values, windows);
        }
        else
        {
            Embedded.Value.Run<PortableLanes>(values, windows);
        }

        float[] scores = new Span<float>(values, NoPrint + 1).ToArray();
        double[] odds = Array.ConvertAll(scores, score => Math.Exp(score - scores.Max()));
        double against = Math.Exp(-values[Mirrored]) * MirroredInTraining / (1 - MirroredInTraining);
        return [.. odds.Select(odd => odd / odds.Sum()), 1 / (1 + against)];
    }

    [MethodImpl(HotLoop)]
    private static void Normalise(ReadOnlySpan<float> patch, float* result)
    {
        (double sum, double squares) = (0, 0);
        foreach (float value in patch)
        {
            (sum, squares) = (sum + value, squares + value * value);
        }

        double mean = sum / patch.Length, scale = 1 / (Math.Sqrt(Math.Max(0, squares / patch.Length - mean * mean)) + DeviationFloor);
        for (int i = 0; i < patch.Length; i++)
        {
            result[i] = (float)((patch[i] - mean) * scale);
        }
    }

    /// <summary>Copies each window of a layer's input into a row of its own, which makes the convolution one matrix product.</summary>
    [MethodImpl(HotLoop)]
    private static int Unfold(float* values, int side, LayerWeights layer, int stride, float* windows)
    {
        int places = (side - layer.Side) / stride + 1, run = layer.Side * layer.Inputs;
        for (int y = 0; y < places; y++)
        {
            for (int x = 0; x < places; x++)
            {
                for (int row = 0; row < layer.Side; row++, windows += run)
                {
                    float* first = values + ((y * stride + row) * side + x * stride) * layer.Inputs;
                    new Span<float>(first, run).CopyTo(new Span<float>(windows, run));
                }
            }
        }

        return places;
    }

    [MethodImpl(HotLoop)]
    private void Run<V>(float* values, float* windows)
        where V : unmanaged, ILanes<V>
    {
        int side = Side;
        for (int index = 0; index < layers.Length; index++)
        {
            (LayerWeights shape, Matrix weights, Matrix biases) = layers[index];
            bool isLast = index == layers.Length - 1;
            if (isLast)
            {
                for (int i = shape.Inputs; i < side * side * shape.Inputs; i++)
                {
                    values[i % shape.Inputs] += values[i];
                }

                for (int i = 0; i < shape.Inputs; i++)
                {
                    values[i] /= side * side;
                }
            }

            side = Unfold(values, isLast ? 1 : side, shape, Strides[index], windows);
            var results = new Strided(values, weights.Outputs);
            MatrixProduct.Multiply<V>(new Strided(windows, weights.Inputs), side * side, weights, biases.First, default, results);
            for (int i = 0; !isLast && i < side * side * weights.Outputs; i += V.Count)
            {
                V.Max(V.Load(values + i), 0f).Store(values + i);
            }
        }
    }
}
