namespace ImageFilters;

/// <summary>The steps of a network that have no weights.</summary>
internal static unsafe class Activations
{
    /// <summary>Memory for a layer's rows, with the spare ones that a matrix product writes.</summary>
    public static float* TakeRows(this Scratch scratch, int rows, int length) =>
        scratch.Take<float>((rows + MatrixProduct.RowsAtOnce) * length);

    public static float Sigmoid(float value) => 1 / (1 + MathF.Exp(-value));

    public static float Silu(float value) => value * Sigmoid(value);

    public static double Softplus(double value) => double.LogP1(Math.Exp(value));

    public static double[] Softmax(float[] logits)
    {
        float highest = logits.Max();
        double[] odds = Array.ConvertAll(logits, logit => Math.Exp(logit - highest));
        double total = odds.Sum();
        return Array.ConvertAll(odds, odd => odd / total);
    }

    /// <summary>Global average pooling: the mean of all rows replaces the first.</summary>
    [MethodImpl(HotLoop)]
    public static void AverageRows<V>(float* values, int rows, int length)
        where V : unmanaged, ILanes<V>
    {
        for (int column = 0; column < length; column += V.Count)
        {
            V sum = 0f;
            for (int row = 0; row < rows; row++)
            {
                sum += V.Load(values + row * length + column);
            }

            (sum / rows).Store(values + column);
        }
    }
}
