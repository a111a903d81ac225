namespace ImageFilters;

/// <summary>Weights by input and output, whose rows start on cache lines. A new one is all zeros.</summary>
internal readonly unsafe struct Matrix
{
    /// <summary>Keeps the memory alive.</summary>
    private readonly float[] storage;

    public Matrix(int inputs, int outputs)
    {
        (Inputs, Outputs) = (inputs, Tile.RoundUp(outputs));
        storage = GC.AllocateArray<float>(Inputs * Outputs + Lanes.MaxCount, pinned: true);
        First = (float*)(((nint)Unsafe.AsPointer(ref storage[0]) + 63) & -64);
    }

    private Matrix(Matrix whole, int first, int count)
    {
        (storage, Inputs, Outputs) = (whole.storage, count, whole.Outputs);
        First = whole.First + first * Outputs;
    }

    public int Inputs { get; }

    /// <summary>Padded to whole vectors.</summary>
    public int Outputs { get; }

    public float* First { get; }

    public static Matrix Of(int inputs, int outputs, Func<int, ReadOnlySpan<Half>> row)
    {
        var matrix = new Matrix(inputs, outputs);
        for (int input = 0; input < inputs; input++)
        {
            Widen(row(input), matrix.First + input * matrix.Outputs);
        }

        return matrix;
    }

    /// <summary>So many equal parts of the inputs, each as a matrix of its own. They lie one after another in memory.</summary>
    public Matrix[] Split(int parts)
    {
        (Matrix whole, int count) = (this, Inputs / parts);
        return [.. Enumerable.Range(0, parts).Select(part => new Matrix(whole, part * count, count))];
    }

    [MethodImpl(HotLoop)]
    public static void Widen(ReadOnlySpan<Half> values, float* result)
    {
        for (int i = 0; i < values.Length; i++)
        {
            result[i] = (float)values[i];
        }
    }
}
