using System.Runtime.Intrinsics;

namespace ImageFilters;

/// <summary>
/// Says what is wrong with a picture from its patches. Filters at three scales give each block of 8x8 pixels its features, four blocks make
/// a token, and attention pools the tokens of the whole picture twice. tools/training/assessor.py has the same layers, and names the
/// outputs.
/// </summary>
internal sealed unsafe class AssessorNetwork
{
    private const int Side = PatchSample.Side, Margin = 4, Scales = 3, Filters = 32, Taps = 4 * 4 * 3;
    private const int Blocks = 16, Tokens = 4, Width = 96, Heads = 8, FeatureStep = 112, MostPatches = 36;
    private const float LeastResponse = 0.1f, Ln2 = 0.693147181f;

    private static readonly Lazy<AssessorNetwork> Embedded = new(() => new AssessorNetwork(WeightsFile.Embedded("assessor")));

    private readonly StridedConvolution[] banks;
    private readonly DenseLayer block, token, firstScores, firstValues, context, again, secondScores, secondValues, dense, tail;

    private AssessorNetwork(Queue<LayerWeights> weights)
    {
        banks = [.. Enumerable.Range(0, Scales).Select(_ => new StridedConvolution(weights.Dequeue(), stride: 2))];
        Array.ForEach(banks, bank => bank.Filters.RemoveMeans());
        (block, token, firstScores, firstValues) = (Next(), Next(), Next(), Next());
        (context, again, secondScores, secondValues) = (Next(), Next(), Next(), Next());
        (dense, tail) = (Next(), Next());

        DenseLayer Next() => new(weights.Dequeue());
    }

    /// <summary>There must be a patch.</summary>
    public static float[] Run(PatchSample sample, int view)
    {
        using var scratch = new Scratch();
        AssessorNetwork network = Embedded.Value;
        return Lanes.AreWide ? network.Run<WideLanes>(sample, view, scratch) : network.Run<PortableLanes>(sample, view, scratch);
    }

    private float[] Run<V>(PatchSample sample, int view, Scratch scratch)
        where V : unmanaged, ILanes<V>
    {
        int patches = sample.Corners.Length, count = patches * Tokens;
        float* tokens = Rows(count, Width), levels = Rows(Side, 3 * Side), features = Rows(Blocks, FeatureStep);
        float* windows = Rows(Side * Side / 4, Taps), responses = Rows(Side * Side / 4, Filters), blocks = Rows(Tokens, 4 * Width);
        for (int patch = 0; patch < patches; patch++)
        {
            sample.Read(patch, view, levels);
            for (int scale = 0; scale < Scales; scale++)
            {
                (int side, int skipped) = (Side >> scale, (Margin >> scale) - 1);
                (int inner, StridedConvolution bank) = (side - 2 * skipped, banks[scale]);
                Strided unfolded = bank.Unfold(levels + 3 * skipped * (side + 1), inner, side, windows);
                bank.Filters.Apply<V>(unfolded, bank.OutputSide(inner) * bank.OutputSide(inner), responses);
                PoolResponses<V>(responses, scale, features);
                if (scale < Scales - 1)
                {
                    Halve(levels, side);
                }
            }

            AddColours(levels, features);
            block.Rectified<V>(new(features, FeatureStep), Blocks, blocks);
            token.Rectified<V>(new(blocks, 4 * Width), Tokens, tokens + patch * Tokens * Width);
        }

        float* pooled = Rows(1, 2 * Width + 1), scores = Rows(count, Lanes.MaxCount), values = Rows(count, Width);
        float* seenAgain = Rows(count, Width), shared = Rows(1, dense.Outputs), outputs = Rows(1, tail.Outputs);
        Pool(firstScores, firstValues, tokens, pooled);
        context.Apply<V>(new(pooled, 0), 1, shared);
        again.Rectified<V>(new(tokens, Width), count, seenAgain, addedToEach: shared);
        Pool(secondScores, secondValues, seenAgain, pooled + Width);
        pooled[2 * Width] = MathF.Log(Math.Min(patches, MostPatches) / (float)MostPatches) / 2;
        dense.Rectified<V>(new(pooled, 0), 1, shared);
        tail.Apply<V>(new(shared, 0), 1, outputs);
        return new Span<float>(outputs, tail.Outputs).ToArray();

        float* Rows(int rows, int length) => scratch.TakeRows(rows, length);

        void Pool(DenseLayer scorer, DenseLayer valuer, float* source, float* result)
        {
            scorer.Apply<V>(new(source, Width), count, scores);
            valuer.Apply<V>(new(source, Width), count, values);
            Attend(scores, values, count, result);
        }
    }

    /// <summary>A block's feature is ln(its mean absolute response + LeastResponse) - 1.</summary>
    [MethodImpl(HotLoop)]
    private static void PoolResponses<V>(float* responses, int scale, float* features)
        where V : unmanaged, ILanes<V>
    {
        int side = 4 >> scale;
        for (int index = 0; index < Blocks; index++)
        {
            (int x, int y) = PositionOfBlock(index);
            float* first = responses + (4 * side * y + x) * side * Filters;
            for (int filter = 0; filter < Filters; filter += V.Count)
            {
                V sum = 0f;
                for (int row = 0; row < side; row++)
                {
                    for (int column = 0; column < side; column++)
                    {
                        sum += V.Abs(V.Load(first + (4 * side * row + column) * Filters + filter));
                    }
                }

                V feature = Ln2 * Lanes.Log2(sum * (1f / (side * side)) + LeastResponse) - 1f;
                feature.Store(features + index * FeatureStep + scale * Filters + filter);
            }
        }
    }

    /// <summary>The four blocks of a token follow one another, so that they are one row of the next layer's inputs.</summary>
    [MethodImpl(AggressiveInlining)]
    private static (int X, int Y) PositionOfBlock(int index) => (index / 4 % 2 * 2 + index % 2, index / 8 * 2 + index / 2 % 2);

    [MethodImpl(HotLoop)]
    private static void Halve(float* levels, int side)
    {
        float* result = levels;
        for (int y = 0; y < side; y += 2)
        {
            for (float* upper = levels + 3 * side * y, end = upper + 3 * side; upper < end; upper += 6, result += 3)
            {
                float* lower = upper + 3 * side;
                Vector128<float> sum = Vector128.Load(upper) + Vector128.Load(upper + 3) + Vector128.Load(lower);
                Vector128<float> mean = 0.25f * (sum + Vector128.Load(lower + 3));
                (result[0], result[1], result[2]) = (mean[0], mean[1], mean[2]);
            }
        }
    }

    /// <summary>Each block's mean colour, from the coarsest scale.</summary>
    [MethodImpl(HotLoop)]
    private static void AddColours(float* levels, float* features)
    {
        const int Stride = 3 * Side / 4;
        for (int index = 0; index < Blocks; index++)
        {
            (int x, int y) = PositionOfBlock(index);
            float* at = levels + (1 + 2 * y) * Stride + 3 * (1 + 2 * x);
            for (int colour = 0; colour < 3; colour++, at++)
            {
                features[index * FeatureStep + Scales * Filters + colour] = (at[0] + at[3] + at[Stride] + at[Stride + 3]) / 256;
            }
        }
    }

    /// <summary>Each head takes the mean of its own share of the values, weighted by softmax(4 * its scores).</summary>
    [MethodImpl(HotLoop)]
    private static void Attend(float* scores, float* values, int count, float* pooled)
    {
        const int Share = Width / Heads;
        for (int head = 0; head < Heads; head++, scores++, values += Share, pooled += Share)
        {
            (float highest, float total) = (float.MinValue, 0);
            for (int index = 0; index < count; index++)
            {
                highest = Math.Max(highest, scores[index * Lanes.MaxCount]);
            }

            for (int index = 0; index < count; index++)
            {
                float weight = MathF.Exp(4 * (scores[index * Lanes.MaxCount] - highest));
                total += weight;
                for (int feature = 0; feature < Share; feature++)
                {
                    pooled[feature] += weight * values[index * Width + feature];
                }
            }

            for (int feature = 0; feature < Share; feature++)
            {
                pooled[feature] /= total;
            }
        }
    }
}
