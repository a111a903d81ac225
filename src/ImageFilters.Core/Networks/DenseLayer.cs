namespace ImageFilters;

/// <summary>
/// One layer's weights, applied to rows of inputs. The results need room for rows up to a multiple of
/// <see cref="MatrixProduct.RowsAtOnce"/>.
/// </summary>
internal sealed unsafe class DenseLayer(LayerWeights layer)
{
    private readonly Matrix weights = Matrix.Of(layer.Side * layer.Side * layer.Inputs, layer.Outputs, input => layer.From(0, input));
    private readonly Matrix biases = Matrix.Of(1, layer.Outputs, _ => layer.Biases);

    /// <summary>Padded to whole vectors.</summary>
    public int Outputs => weights.Outputs;

    /// <summary>Makes a filter on RGB blind to a flat colour, as it was before its weights were rounded.</summary>
    public void RemoveMeans()
    {
        int taps = weights.Inputs / 3;
        for (float* first = weights.First, end = first + 3 * Outputs; first < end; first++)
        {
            float sum = 0;
            for (int tap = 0; tap < taps; tap++)
            {
                sum += first[3 * tap * Outputs];
            }

            for (int tap = 0; tap < taps; tap++)
            {
                first[3 * tap * Outputs] -= sum / taps;
            }
        }
    }

    /// <summary>The outputs for one row, followed by zeros up to whole vectors.</summary>
    public float[] Apply(ReadOnlySpan<float> inputs)
    {
        float[] results = new float[MatrixProduct.RowsAtOnce * Outputs];
        fixed (float* row = inputs[..weights.Inputs], first = results)
        {
            Apply<PortableLanes>(new(row, 0), 1, first);
        }

        return results[..Outputs];
    }

    public void Apply<V>(in Strided inputs, int rows, float* results, float* addedToEach = null)
        where V : unmanaged, ILanes<V> =>
        MatrixProduct.Multiply<V>(inputs, rows, weights, biases.First, new(addedToEach, 0), new(results, Outputs));

    [MethodImpl(HotLoop)]
    public void Rectified<V>(in Strided inputs, int rows, float* results, float* addedToEach = null)
        where V : unmanaged, ILanes<V>
    {
        Apply<V>(inputs, rows, results, addedToEach);
        for (float* end = results + rows * Outputs; results < end; results += V.Count)
        {
            V.Max(V.Load(results), 0f).Store(results);
        }
    }
}
