using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ImageFilters.Fitting;

/// <summary>The measures that the papers' experiments need beyond the module's own.</summary>
public static class Statistics
{
    /// <summary>Wilcoxon's signed-rank test, two-sided, by the normal approximation. Zeros are dropped, and ties share their mean rank.</summary>
    public static double WilcoxonP(double[] differences)
    {
        double[] kept = [.. differences.Where(difference => difference != 0)];
        double[] sizes = [.. kept.Select(Math.Abs)];
        double n = kept.Length;
        if (n == 0)
        {
            return 1;
        }

        double positive = sizes.Ranks(RankDefinition.Average).Where((_, index) => kept[index] > 0).Sum();
        double ties = sizes.CountBy(size => size).Sum(tie => Math.Pow(tie.Value, 3) - tie.Value);
        double z = (positive - n * (n + 1) / 4) / Math.Sqrt(n * (n + 1) * (2 * n + 1) / 24 - ties / 48);
        return 2 * Normal.CDF(0, 1, -Math.Abs(z));
    }

    /// <summary>(H(A) + H(B)) / H(A, B) of two 8-bit maps, with a bin for each value: 1 if they are independent, and 2 if each gives the other.</summary>
    public static double NormalisedMutualInformation(ushort[] first, ushort[] second)
    {
        int[] joint = new int[256 * 256], ofFirst = new int[256], ofSecond = new int[256];
        for (int i = 0; i < first.Length; i++)
        {
            joint[256 * first[i] + second[i]]++;
            ofFirst[first[i]]++;
            ofSecond[second[i]]++;
        }

        double both = Entropy(joint);
        return both == 0 ? 1 : (Entropy(ofFirst) + Entropy(ofSecond)) / both;

        double Entropy(int[] counts) => counts.Where(count => count > 0).Sum(count => count * Math.Log((double)first.Length / count));
    }
}
