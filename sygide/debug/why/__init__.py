"""Why did my rule not apply?"""
