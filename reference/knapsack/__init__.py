"""The exact optimum of menus and curves, which is a multiple-choice knapsack problem.

The method is an expanding core, after Pisinger. Start from the plan that the concave relaxation
rounds down to. Let the rounds reconsider one by one, those nearest the relaxation's multiplier
first, and drop each partial plan that the relaxation's bound shows cannot beat the best so far.
"""
