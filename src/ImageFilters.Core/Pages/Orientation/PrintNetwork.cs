namespace ImageFilters;

/// <summary>
/// A small network that says of a grey patch whether it shows print, and which way up: four convolutions without padding,
/// the mean over the patch, and one more layer. tools/training/upright_task.py has the same layers.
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

    private static readonly int[] Strides = [2, 2, 1, 2];
    private static readonly Lazy<PrintNetwork> Embedded = new(() => new PrintNetwork(WeightsFile.Embedded("upright")));

    private readonly StridedConvolution[] convolutions;
    private readonly DenseLayer tail;

    private PrintNetwork(Queue<LayerWeights> weights)
    {
        convolutions = Array.ConvertAll(Strides, stride => new StridedConvolution(weights.Dequeue(), stride));
        tail = new DenseLayer(weights.Dequeue());
    }

    /// <summary>The probability of each class.</summary>
    public static double[] Classify(ReadOnlySpan<float> patch, Scratch scratch)
    {
        float* values = scratch.Take<float>(Room), windows = scratch.Take<float>(Room);
        Normalise(patch, values);
        PrintNetwork network = Embedded.Value;
        float[] scores = Lanes.AreWide ? network.Run<WideLanes>(values, windows) : network.Run<PortableLanes>(values, windows);
        double against = Math.Exp(-scores[Mirrored]) * MirroredInTraining / (1 - MirroredInTraining);
        return [.. Activations.Softmax(scores[..Mirrored]), 1 / (1 + against)];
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

    private float[] Run<V>(float* values, float* windows)
        where V : unmanaged, ILanes<V>
    {
        int side = Side, channels = convolutions[^1].Filters.Outputs;
        foreach (StridedConvolution convolution in convolutions)
        {
            side = convolution.Rectified<V>(values, side, windows);
        }

        Activations.AverageRows<V>(values, side * side, channels);
        return tail.Apply(new ReadOnlySpan<float>(values, channels));
    }
}
