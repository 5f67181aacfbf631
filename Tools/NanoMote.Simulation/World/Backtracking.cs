namespace NanoMote.Simulation;

/// <summary>
/// Decides how much of a path is drawn again when it leaves the area. At first all of it is, as Ing does. Once that has wasted
/// too much, only its last stretch is, which lets a long path stay in a small room.
/// </summary>
internal sealed class Backtracking
{
    private const int WholeRedrawSteps = 200_000;
    private const int MaxFailures = 100_000;

    private int _wasted;
    private int _wholeRedraws;

    // The length to beat, and the failures since it was reached. The more of those, the longer the stretch.
    private int _mark;
    private int _failuresAtMark;

    // The same for the longest path so far, which decides when to give up.
    private int _record;
    private int _failuresAtRecord;

    /// <summary>Call after each step that stays inside.</summary>
    public void NoteLength(int length)
    {
        (_mark, _failuresAtMark) = length > _mark ? (length, 0) : (_mark, _failuresAtMark);
        (_record, _failuresAtRecord) = length > _record ? (length, 0) : (_record, _failuresAtRecord);
    }

    /// <summary>The steps to take off a path that has just left; null if it is hopeless.</summary>
    public int? StepsBack(int length, Random random)
    {
        _failuresAtMark++;
        if (++_failuresAtRecord > MaxFailures)
        {
            return null;
        }

        if (_wasted < WholeRedrawSteps)
        {
            _wasted += length + 1;
            _wholeRedraws++;
            (_mark, _record) = _wasted < WholeRedrawSteps ? (0, 0) : (_mark, _record);
            return length;
        }

        // A draw gains about as many steps as a whole path lasted, so a longer stretch would lose more than is gained. A path
        // that is sliding back returns to short ones.
        int longestStretch = Math.Max((_wasted / _wholeRedraws) - 2, 1);
        if (length < _mark - (2 * longestStretch))
        {
            (_mark, _failuresAtMark) = (length, 1);
        }

        return Math.Min(length, random.Next(1 + Math.Min(_failuresAtMark, longestStretch)));
    }
}
